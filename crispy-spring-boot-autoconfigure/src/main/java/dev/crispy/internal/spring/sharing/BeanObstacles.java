package dev.crispy.internal.spring.sharing;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.spi.BeanClasses;
import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spi.Texts;
import dev.crispy.internal.spring.bean.BeanSpies;
import dev.crispy.internal.spring.bean.BeanSpy;
import dev.crispy.internal.spring.choice.BeanRequest;
import dev.crispy.internal.spring.reach.Proxies;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.test.context.bean.override.BeanOverrideHandler;
import org.springframework.test.context.bean.override.BeanOverrideStrategy;
import org.springframework.util.ReflectionUtils;

/** Why routing a running context's bean to an override would differ from replacing the bean. */
final class BeanObstacles {
    private static final Set<String> AUTOWIRING = Set.of("Autowired", "Inject", "Resource", "Qualifier", "CrispySpy");

    /** They only matter while the bean is made or destroyed, or they come with a proxy. */
    private static final Pattern HARMLESS_INTERFACE = Pattern.compile(
            "java\\.(lang|io)\\.\\w+|org\\.springframework\\..*(Aware|InitializingBean|DisposableBean|Advised|DecoratingProxy|TargetClassAware)");

    /** Spring calls such a method of a real bean. Those of the first group it also calls on a mock that has them. */
    private static final Pattern CALLED_BY_SPRING = Pattern.compile(
            "(\\w*EventListener|\\w*Mapping|ExceptionHandler|Around|Before|After\\w*)|Scheduled|Schedules|\\w+Listeners?|ServiceActivator|Incoming");

    private final BeanSpies spies;
    private final DefaultListableBeanFactory factory;
    private final BeanOverrideHandler handler;
    private final Class<?> mockType;
    private final String name;

    BeanObstacles(BeanSpies spies, BeanOverrideHandler handler, String name) {
        this.spies = spies;
        this.factory = spies.factory();
        this.handler = handler;
        this.mockType = handler.getBeanType().toClass();
        this.name = name;
    }

    /** Words that follow the bean's name; null if nothing speaks against it. */
    @Nullable
    String find(Class<?> testClass, SharingSettings settings) {
        if (!factory.containsBeanDefinition(name)
                || !factory.containsSingleton(name)
                || factory.getSingleton(name) instanceof ScopedObject
                || factory.containsBeanDefinition(ScopedProxyUtils.getTargetBeanName(name))) {
            return "is not a singleton that the context has made at its start";
        }
        Object bean = factory.getBean(name);
        Class<?> type = Proxies.implementationOf(bean).getClass();
        if (settings.exceptsBean(Stream.concat(Stream.of(name), Arrays.stream(factory.getAliases(name))), type)) {
            return "is named in " + SharingSettings.EXCEPT;
        }
        if (!isDeclaredAsTheMockType()) {
            return "is not declared as a " + Texts.nameOf(mockType);
        }
        if (ClassObstacles.nestOf(testClass).stream()
                .flatMap(BeanObstacles::injectionPointsOf)
                .anyMatch(this::getsTheBean)) {
            return "is also autowired into the test";
        }
        if (ClassObstacles.nestOf(testClass).stream()
                .flatMap(each -> BeanLookups.in(each).stream())
                .anyMatch(key -> key.equals(name)
                        || BeanClasses.hierarchy(mockType).stream()
                                .map(Class::getName)
                                .anyMatch(key::equals))) {
            return "is also taken from the context, and handed to Mockito";
        }
        if (BeanSpy.of(SpyHandle.of(bean)) == null) {
            return "was made before Crispy could reach it, or is a double";
        }
        String startup = startupObstacle();
        return startup != null
                ? startup
                : handler.getStrategy() == BeanOverrideStrategy.WRAP
                        ? proxyObstacle(bean, type)
                        : mockObstacle(bean, type);
    }

    private @Nullable String startupObstacle() {
        try {
            return spies.startupCalls(name).stream()
                    .findFirst()
                    .map(call -> "was called while the context started (" + call.methodName()
                            + "), which an override would have seen")
                    .orElse(null);
        } catch (CrispyException unknown) {
            return "could not be watched while the context started";
        }
    }

    private @Nullable String mockObstacle(Object bean, Class<?> type) {
        if (OverrideFields.annotationOf(ClassOverrides.fieldOf(handler))
                .flatMap(each -> each.getValue("extraInterfaces", Class[].class))
                .filter(extra -> extra.length > 0)
                .isPresent()) {
            return "would lack the mock's extra interfaces";
        }
        for (Class<?> role : BeanClasses.hierarchy(type)) {
            if (role.isInterface()
                    && !role.isAssignableFrom(mockType)
                    && role.getMethods().length > 0
                    && !HARMLESS_INTERFACE.matcher(role.getName()).matches()) {
                return "is also a " + Texts.nameOf(role) + ", which the mock is not";
            }
        }
        for (Method method : ReflectionUtils.getUniqueDeclaredMethods(type)) {
            for (MergedAnnotation<?> annotation : MergedAnnotations.from(method)) {
                Matcher called = CALLED_BY_SPRING.matcher(annotation.getType().getSimpleName());
                if (called.matches()
                        && (called.group(1) == null
                                || !method.getDeclaringClass().isAssignableFrom(mockType))) {
                    return "has a @" + annotation.getType().getSimpleName()
                            + " method, which Spring would not call on a mock";
                }
            }
        }
        return proxyObstacle(bean, type);
    }

    private static @Nullable String proxyObstacle(Object bean, Class<?> type) {
        boolean bypassesProxy = bean instanceof Advised
                && AopUtils.isCglibProxy(bean)
                && Arrays.stream(ReflectionUtils.getUniqueDeclaredMethods(type))
                        .anyMatch(method -> method.getDeclaringClass() != Object.class
                                && !BeanClasses.isProxy(method.getDeclaringClass())
                                && (method.getModifiers() & (Modifier.FINAL | Modifier.STATIC | Modifier.PRIVATE))
                                        == Modifier.FINAL);
        return bypassesProxy ? "has a final method, which its proxy does not pass on" : null;
    }

    /** Spring looks for the bean to override before it knows what a {@code @Bean} method returns. */
    private boolean isDeclaredAsTheMockType() {
        Method maker = factory.getMergedBeanDefinition(name) instanceof RootBeanDefinition root
                ? root.getResolvedFactoryMethod()
                : null;
        return maker == null
                || factory.isFactoryBean(name)
                || mockType.isAssignableFrom(maker.getReturnType())
                || maker.getGenericReturnType() instanceof TypeVariable;
    }

    private boolean getsTheBean(DependencyDescriptor point) {
        ResolvableType wanted = point.getResolvableType();
        if (!wanted.toClass().isAssignableFrom(mockType)) {
            return Stream.concat(Stream.of(wanted.getComponentType()), Arrays.stream(wanted.getGenerics()))
                    .anyMatch(part -> part.resolve() != null
                            && part.toClass() != Object.class
                            && part.toClass().isAssignableFrom(mockType));
        }
        try {
            return MergedAnnotations.from(point.getAnnotations()).stream()
                            .anyMatch(each -> each.getType().getSimpleName().matches("Resource|CrispySpy"))
                    || new BeanRequest("", point).resolve(factory).equals(name);
        } catch (CrispyException | BeansException unclear) {
            return true;
        }
    }

    private static Stream<DependencyDescriptor> injectionPointsOf(Class<?> testClass) {
        List<DependencyDescriptor> points = new ArrayList<>();
        ReflectionUtils.doWithFields(
                testClass,
                field -> points.add(new DependencyDescriptor(field, true)),
                field ->
                        isAutowired(field) && OverrideFields.annotationOf(field).isEmpty());
        Stream.<Executable>concat(
                        Arrays.stream(testClass.getDeclaredConstructors()),
                        Arrays.stream(ReflectionUtils.getAllDeclaredMethods(testClass)))
                .flatMap(code -> Arrays.stream(code.getParameters())
                        .filter(parameter ->
                                code instanceof Constructor || isAutowired(code) || isAutowired(parameter)))
                .forEach(parameter ->
                        points.add(new DependencyDescriptor(MethodParameter.forParameter(parameter), true)));
        points.forEach(point -> point.setContainingClass(testClass));
        return points.stream();
    }

    private static boolean isAutowired(AnnotatedElement element) {
        return element.getAnnotations().length > 0
                && MergedAnnotations.from(element).stream()
                        .anyMatch(each -> AUTOWIRING.contains(each.getType().getSimpleName()));
    }
}
