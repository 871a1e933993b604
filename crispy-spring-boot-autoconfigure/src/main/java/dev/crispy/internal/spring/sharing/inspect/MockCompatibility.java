package dev.crispy.internal.spring.sharing.inspect;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.base.value.Fields;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spi.Bytecode;
import dev.crispy.internal.spring.bean.reach.Proxies;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.aop.Advisor;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.aspectj.AbstractAspectJAdvice;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.Order;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Checks that a bean has no role in its context that a mock of it would lack, such as a further supertype or a listener
 * method. It accepts only what is on its lists of harmless types and annotations.
 */
public final class MockCompatibility {
    /** Supertypes that come with a proxy, or matter only when the bean is created or destroyed. */
    private static final Pattern HARMLESS_TYPE = Pattern.compile(
            "java\\.(lang\\.(Object|Record|Cloneable|AutoCloseable|reflect\\.Proxy)|io\\.(Serializable|Closeable))"
                    + "|org\\.springframework\\.(.*(Aware|Proxy|DisposableBean)|aop\\.(framework\\.Advised)|data\\.repository\\.(Repository|core\\..*))");

    /**
     * Annotations that only describe or inject, or that bring advice, which a borrowed mock skips as a real mock does.
     */
    private static final Pattern HARMLESS_ANNOTATION = Pattern.compile(
            "(java\\.lang|kotlin|lombok|org\\.jspecify|io\\.(micrometer|swagger|github\\.resilience4j)|jakarta\\.(inject|transaction|validation|persistence)"
                    + "|org\\.springframework\\.(stereotype|lang|beans\\.factory|context\\.annotation|transaction\\.annotation|cache|validation|data"
                    + "|security\\.access|retry|resilience|boot\\.(autoconfigure\\.condition|context\\.properties)))\\..*"
                    + "|.*\\.(Nullable|Non[nN]ull|Generated|PreDestroy|Resource|Async|CrispySpy)");

    private static final Pattern BETWEEN_NAMES = Pattern.compile("[<>, \\[]");

    private MockCompatibility() {}

    /**
     * Says what the bean is or has that mocks of these types would not; empty if there is nothing. Like those of the
     * other methods here, the words follow the bean's name.
     */
    public static Optional<String> roleBeyond(List<Class<?>> mocked, RealBean bean) {
        Class<?> own = bean.implementation().getClass();
        Predicate<Class<?>> isMocked = type -> mocked.stream().anyMatch(type::isAssignableFrom);
        return bean.types().stream()
                .filter(type -> type.isInterface() && !isMocked.test(type) && !isHarmless(type))
                .map(type -> "is also a " + Types.nameOf(type) + ", which its mock would not be")
                .findFirst()
                .or(() -> Proxy.isProxyClass(own) ? Optional.empty() : roleOfMembers(mocked, bean, isMocked));
    }

    /** Says how another bean uses this one in a way that mocks of these types would not serve. */
    public static Optional<String> useBy(RealBean holder, List<Class<?>> mocked, RealBean bean) {
        Class<?> type = ClassUtils.getUserClass(holder.implementation());
        if (holder.exposed() instanceof BeanPostProcessor
                && holder.types().stream().anyMatch(ClassOrigins::isApplications)) {
            return Optional.of("is known to the post-processor " + holder.name() + ", which would not see a mock");
        }
        return holder.equals(bean)
                ? Optional.empty()
                : injectionBeyond(mocked, bean, injectionPointsOf(holder), holder.name())
                        .or(() -> useOfState(type, bean));
    }

    /** As {@link #useBy(RealBean, List, RealBean)}, for a test class. */
    public static Optional<String> useBy(Class<?> test, List<Class<?>> mocked, RealBean bean) {
        return injectionBeyond(mocked, bean, injectionPointsOf(test), Types.nameOf(test))
                .or(() -> useOfState(test, bean));
    }

    /**
     * Finds an {@code equals} of the bean's own, since a mock equals only itself. A record's generated one calls none of
     * its methods, and gives the same answer among beans.
     */
    public static Optional<String> ownEqualityOf(RealBean bean) {
        return bean.methods()
                .filter(method -> ReflectionUtils.isEqualsMethod(method)
                        && !method.getDeclaringClass().isRecord()
                        && !method.getDeclaringClass().isInterface())
                .map(method -> "overrides equals(), and a mock equals only itself")
                .findFirst();
    }

    /**
     * Finds the bean's destroy method. Stock Spring would run it on the original of a spy, which has none of the
     * changes that the test made to the copy.
     */
    public static Optional<String> destroyMethodOf(RealBean bean) {
        return Stream.of(
                        Stream.of("destroy").filter(unused -> bean.implementation() instanceof DisposableBean),
                        Stream.of("close").filter(unused -> bean.implementation() instanceof AutoCloseable),
                        bean.methods()
                                .filter(method -> has(method, "PreDestroy"))
                                .map(Method::getName))
                .flatMap(names -> names)
                .map(name -> "has the destroy method " + name + "(), which Spring would not call on a spy")
                .findFirst();
    }

    /** Whether nothing about the bean asks a framework to call it while the context starts. */
    public static boolean isPassive(RealBean bean) {
        return Proxy.isProxyClass(bean.implementation().getClass())
                || (bean.types().stream()
                                .allMatch(type -> isHarmless(type)
                                        || ClassOrigins.isJdk(type)
                                        || ClassOrigins.isApplications(type))
                        && bean.methods()
                                .flatMap(method -> Arrays.stream(method.getAnnotations()))
                                .allMatch(each -> !(each instanceof Bean)
                                        && (isHarmless(each, bean)
                                                || each.annotationType()
                                                        .getName()
                                                        .endsWith("Mapping"))));
    }

    public static boolean isOfAProxy(Method method) {
        return isHarmless(method.getDeclaringClass());
    }

    public static boolean isMethodOf(Class<?> type, Method method) {
        return Types.hierarchy(type).stream()
                .filter(each -> each != Object.class)
                .flatMap(each -> Arrays.stream(each.getDeclaredMethods()))
                .anyMatch(each -> each.getName().equals(method.getName())
                        && each.getParameterCount() == method.getParameterCount());
    }

    static boolean isInjected(AnnotatedElement member) {
        return Stream.of("Autowired", "Inject", "Resource", "Value").anyMatch(name -> has(member, name));
    }

    static boolean has(AnnotatedElement member, String annotation) {
        return member.getAnnotations().length > 0
                && MergedAnnotations.from(member).stream()
                        .anyMatch(each -> each.getType().getSimpleName().equals(annotation));
    }

    private static Optional<String> roleOfMembers(List<Class<?>> mocked, RealBean bean, Predicate<Class<?>> isMocked) {
        List<Class<?>> types =
                bean.types().stream().filter(type -> !ClassOrigins.isJdk(type)).toList();
        Stream<String> ofTypes = types.stream()
                .flatMap(type -> Arrays.stream(type.getAnnotations())
                        .filter(each -> !isHarmless(each, bean) && !(each instanceof Order && isMocked.test(type)))
                        .map(each -> describe(each, Types.nameOf(type))));
        Stream<String> ofMethods = bean.methods()
                .flatMap(method -> Modifier.isSynchronized(method.getModifiers())
                        ? Stream.of("has the synchronized method " + method.getName() + "(), and a mock takes no lock")
                        : actingAnnotationsOf(method, isMocked.test(method.getDeclaringClass()), mocked)
                                .filter(each -> !isHarmless(each, bean))
                                .map(each -> describe(each, method.getName() + "()")));
        Stream<String> ofFields = Fields.of(bean.implementation().getClass()).stream()
                .filter(field -> isMocked.test(field.getDeclaringClass()) && isOpen(field))
                .map(field ->
                        "has the field " + field.getName() + ", which other code may use and a mock leaves empty");
        return Stream.of(ofTypes, ofMethods, ofFields)
                .flatMap(roles -> roles)
                .findFirst()
                .or(() -> useOfState(bean.implementation().getClass(), bean));
    }

    private static String describe(Annotation annotation, String place) {
        return "has @" + annotation.annotationType().getSimpleName() + " on " + place
                + ", which may not apply to a mock";
    }

    /** Finds an injection of the bean as its class or a superclass that the mocks would lack. */
    private static Optional<String> injectionBeyond(
            List<Class<?>> mocked, RealBean bean, Stream<java.lang.reflect.Type> injectionPoints, String user) {
        List<Class<?>> lacking = bean.types().stream()
                .filter(type -> !type.isInterface()
                        && !isHarmless(type)
                        && mocked.stream().noneMatch(type::isAssignableFrom))
                .toList();
        return lacking.isEmpty()
                ? Optional.empty()
                : injectionPoints
                        .flatMap(point ->
                                lacking.stream().filter(type -> namesIn(point).contains(type.getName())))
                        .map(type -> "is injected into " + user + " as " + Types.nameOf(type)
                                + ", which its mock would not be")
                        .findFirst();
    }

    /**
     * Finds a use of the bean's state, which a mock leaves empty, in the source files of a class: of a field, or of a private
     * method, which Mockito does not intercept. An injected field is null in a mock, so no test that passes reads it.
     */
    private static Optional<String> useOfState(Class<?> user, RealBean bean) {
        Class<?> own = bean.implementation().getClass();
        return Stream.<Member>concat(
                        Fields.of(own).stream().filter(field -> !isInjected(field)),
                        bean.methods()
                                .filter(method -> Modifier.isPrivate(method.getModifiers())
                                        && !Modifier.isStatic(method.getModifiers())))
                .filter(member -> !Modifier.isPrivate(member.getModifiers())
                        || user == own
                        || user.isNestmateOf(member.getDeclaringClass()))
                .flatMap(member -> Types.hierarchy(user).stream()
                        .filter(ClassOrigins::isApplications)
                        .flatMap(type -> Arrays.stream(type.getNestMembers()))
                        .filter(code -> code == user || !isInnerClassOf(bean, code))
                        .filter(code -> Bytecode.usesMember(code, bean.types(), member.getName()))
                        .map(code -> member instanceof Field
                                ? "has the field " + member.getName() + ", which " + Types.nameOf(code)
                                        + " uses and a mock leaves empty"
                                : "has the private method " + member.getName() + "(), which " + Types.nameOf(code)
                                        + " calls and a mock does not intercept"))
                .findFirst();
    }

    /** An inner or anonymous class runs for an instance of the bean, so it counts as the bean's own code. */
    private static boolean isInnerClassOf(RealBean bean, Class<?> code) {
        return !Modifier.isStatic(code.getModifiers())
                && bean.types().stream().anyMatch(own -> code.getName().startsWith(own.getName() + "$"));
    }

    /**
     * The method's annotations, without those that act alike on a mock. A listener method is fine if the mock has it too, because Spring calls it on a
     * mock as well. It is also fine if the mock lacks it, because it then does nothing. It is not if it implements a
     * mocked method, which stock Spring would not call.
     */
    private static Stream<Annotation> actingAnnotationsOf(
            Method method, boolean isDeclaredByMock, List<Class<?>> mocked) {
        boolean isSilent = !isDeclaredByMock && mocked.stream().noneMatch(type -> isMethodOf(type, method));
        boolean isHeard = isDeclaredByMock && !Modifier.isPrivate(method.getModifiers());
        return Arrays.stream(method.getAnnotations())
                .filter(each -> !(each instanceof Order
                        || (each instanceof Scheduled && isSilent)
                        || ((each instanceof org.springframework.context.event.EventListener
                                        || has(each.annotationType(), "EventListener"))
                                && (isSilent || isHeard))));
    }

    /** True for a field that code which Crispy does not read, such as a plain helper class, may well use. */
    private static boolean isOpen(Field field) {
        boolean isCollaborator =
                Modifier.isFinal(field.getModifiers()) && !BeanUtils.isSimpleValueType(field.getType());
        return (field.getModifiers() & (Modifier.PRIVATE | Modifier.PROTECTED)) == 0
                && !isCollaborator
                && !isInjected(field)
                && !field.getType().getSimpleName().matches(".*Log(ger)?");
    }

    private static Stream<java.lang.reflect.Type> injectionPointsOf(RealBean holder) {
        return Stream.concat(
                injectionPointsOf(holder.implementation().getClass()),
                holder.maker().stream().flatMap(method -> Arrays.stream(method.getGenericParameterTypes())));
    }

    static List<String> namesIn(java.lang.reflect.Type type) {
        return List.of(BETWEEN_NAMES.split(type.getTypeName()));
    }

    static Stream<java.lang.reflect.Type> injectionPointsOf(Class<?> holder) {
        return Types.hierarchy(holder).stream()
                .filter(type -> !ClassOrigins.isJdk(type))
                .flatMap(type -> Stream.concat(
                        Arrays.stream(type.getDeclaredFields()).map(Field::getGenericType),
                        Stream.<Executable[]>of(type.getDeclaredConstructors(), type.getDeclaredMethods())
                                .flatMap(Arrays::stream)
                                .flatMap(code -> Arrays.stream(code.getGenericParameterTypes()))));
    }

    private static boolean isHarmless(Class<?> type) {
        return HARMLESS_TYPE.matcher(type.getName()).matches();
    }

    /**
     * An annotation of the application's own is harmless if it is a stereotype or a condition, or else stands for
     * harmless ones of Spring's, or if the bean's advice is what looks for it.
     */
    private static boolean isHarmless(Annotation annotation, RealBean bean) {
        Class<? extends Annotation> type = annotation.annotationType();
        if (HARMLESS_ANNOTATION.matcher(type.getName()).matches() || !ClassOrigins.isApplications(type)) {
            return HARMLESS_ANNOTATION.matcher(type.getName()).matches();
        }
        List<String> meta = MergedAnnotations.from(type).stream()
                .map(MergedAnnotation::getType)
                .filter(each -> !ClassOrigins.isApplications(each))
                .map(Class::getName)
                .toList();
        return meta.stream().allMatch(HARMLESS_ANNOTATION.asMatchPredicate())
                && (meta.stream().anyMatch(name -> name.startsWith("org.springframework."))
                        || Proxies.adviceAround(bean.exposed()).stream()
                                .flatMap(proxy -> Arrays.stream(proxy.getAdvisors()))
                                .anyMatch(advisor -> looksFor(advisor, type)));
    }

    /** An aspect may name the annotation in a pointcut method, and other advice only in its code. */
    private static boolean looksFor(Advisor advisor, Class<?> annotation) {
        Object advice = advisor.getAdvice();
        return Bytecode.mentions(
                        advice instanceof AbstractAspectJAdvice aspect
                                ? aspect.getAspectJAdviceMethod().getDeclaringClass()
                                : advice.getClass(),
                        annotation.getSimpleName())
                || (advisor instanceof PointcutAdvisor selecting
                        && selecting.getPointcut().toString().contains(annotation.getName()));
    }
}
