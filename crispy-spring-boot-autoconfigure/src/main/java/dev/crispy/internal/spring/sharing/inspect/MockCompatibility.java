package dev.crispy.internal.spring.sharing.inspect;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spi.Bytecode;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.Order;
import org.springframework.scheduling.annotation.Scheduled;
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
     * Whether mocks of these types would be all that the bean is.
     *
     * @param holders the beans that can reach it
     * @param tests the classes that it may be injected into
     */
    public static boolean areAllAmong(
            List<Class<?>> mocked, RealBean bean, List<RealBean> holders, List<Class<?>> tests) {
        Class<?> own = bean.implementation().getClass();
        Predicate<Class<?>> isMocked = type -> mocked.stream().anyMatch(type::isAssignableFrom);
        return bean.types().stream()
                        .allMatch(type -> type == own
                                || isMocked.test(type)
                                || isHarmless(type)
                                || (ClassOrigins.isJdk(own) && !type.isInterface()))
                && (Proxy.isProxyClass(own) || hasHarmlessMembers(mocked, bean, isMocked))
                && holders.stream()
                        .noneMatch(holder -> holder.exposed() instanceof BeanPostProcessor
                                && holder.types().stream().anyMatch(ClassOrigins::isApplications))
                && (isMocked.test(own)
                        || Stream.concat(
                                        tests.stream().flatMap(MockCompatibility::injectionPointsOf),
                                        holders.stream()
                                                .filter(holder -> !holder.equals(bean))
                                                .flatMap(MockCompatibility::injectionPointsOf))
                                .noneMatch(wanted -> namesIn(wanted).contains(own.getName())));
    }

    /**
     * True unless the bean overrides {@code equals}, since a mock equals only itself. A record's generated
     * {@code equals} calls none of its methods, and gives the same answer among beans.
     */
    public static boolean hasPlainIdentity(RealBean bean) {
        return bean.methods()
                .noneMatch(method -> ReflectionUtils.isEqualsMethod(method)
                        && !method.getDeclaringClass().isRecord()
                        && !method.getDeclaringClass().isInterface());
    }

    /**
     * True if the bean has a destroy method. Stock Spring would run it on the original of a spy, which has none of the
     * changes that the test made to the copy.
     */
    public static boolean isDestroyedBySpring(RealBean bean) {
        return bean.implementation() instanceof DisposableBean
                || bean.implementation() instanceof AutoCloseable
                || bean.methods().anyMatch(method -> has(method, "PreDestroy"));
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
                                        && (isHarmless(each)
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

    private static boolean hasHarmlessMembers(List<Class<?>> mocked, RealBean bean, Predicate<Class<?>> isMocked) {
        List<Class<?>> types =
                bean.types().stream().filter(type -> !ClassOrigins.isJdk(type)).toList();
        return types.stream()
                        .allMatch(type -> Arrays.stream(type.getAnnotations())
                                .allMatch(each -> isHarmless(each) || (each instanceof Order && isMocked.test(type))))
                && bean.methods()
                        .allMatch(method -> !Modifier.isSynchronized(method.getModifiers())
                                && hasHarmlessAnnotations(method, isMocked.test(method.getDeclaringClass()), mocked))
                && types.stream().filter(isMocked).noneMatch(MockCompatibility::hasOpenField);
    }

    /**
     * Checks a method's annotations. A listener method is fine if the mock has it too, because Spring calls it on a
     * mock as well. It is also fine if the mock lacks it, because it then does nothing. It is not if it implements a
     * mocked method, which stock Spring would not call.
     */
    private static boolean hasHarmlessAnnotations(Method method, boolean isDeclaredByMock, List<Class<?>> mocked) {
        boolean isSilent = !isDeclaredByMock && mocked.stream().noneMatch(type -> isMethodOf(type, method));
        boolean isHeard = isDeclaredByMock && !Modifier.isPrivate(method.getModifiers());
        return Arrays.stream(method.getAnnotations())
                .allMatch(each -> isHarmless(each)
                        || each instanceof Order
                        || (each instanceof Scheduled && isSilent)
                        || ((each instanceof org.springframework.context.event.EventListener
                                        || has(each.annotationType(), "EventListener"))
                                && (isSilent || isHeard)));
    }

    /** An injected field is null in a mock, so no test that passes reads it. */
    private static boolean hasOpenField(Class<?> type) {
        return Arrays.stream(type.getDeclaredFields())
                        .anyMatch(field -> (field.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC)) == 0
                                && !field.isSynthetic()
                                && !isInjected(field))
                || Bytecode.hasFieldReadByItsNest(type);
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

    private static boolean isHarmless(Annotation annotation) {
        return HARMLESS_ANNOTATION
                .matcher(annotation.annotationType().getName())
                .matches();
    }
}
