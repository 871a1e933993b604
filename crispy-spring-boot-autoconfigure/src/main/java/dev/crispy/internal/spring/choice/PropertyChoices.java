package dev.crispy.internal.spring.choice;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.type.Names;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spi.SpySettings;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.aopalliance.aop.Advice;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.ClassUtils;
import org.springframework.util.PatternMatchUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;

/** What the properties say about each bean of one context. */
public final class PropertyChoices {
    private final CrispyProperties properties;
    private final DefaultListableBeanFactory factory;
    private final @Nullable BeanPointcut pointcut;

    private final Supplier<Boolean> hasDatabase;

    public PropertyChoices(CrispyProperties properties, DefaultListableBeanFactory factory) {
        this.properties = properties;
        this.factory = factory;

        this.hasDatabase = SingletonSupplier.of(() ->
                BeanFactoryUtils.beanNamesForTypeIncludingAncestors(factory, DataSource.class, true, false).length > 0);
        if (!properties.pointcut().isBlank()
                && !ClassUtils.isPresent(
                        "org.aspectj.weaver.tools.PointcutParser", getClass().getClassLoader())) {
            throw new CrispyException(
                    "Cannot use crispy.pointcut: aspectjweaver is not on the class path. Depend on crispy-spring-boot-starter, which brings it.");
        }
        this.pointcut = properties.pointcut().isBlank() ? null : new BeanPointcut(properties.pointcut(), factory);
    }

    /** Whether the properties mention any bean at all. */
    public boolean areAboutBeans() {
        return pointcut != null
                || !properties.beans().isEmpty()
                || properties.rules().areOn()
                || !properties.inPlace().isEmpty()
                || !properties.exceptByBean().isEmpty();
    }

    /** Whether the bean is spied on in every test. */
    public boolean chooses(String name, Class<?> type) {
        if (pointcut == null
                && properties.beans().isEmpty()
                && !properties.rules().areOn()) {
            return false;
        }
        if (properties.beans().contains(name)
                || properties.rules().outsideTransactions().contains(name)) {
            return true;
        }
        return !isInfrastructure(name, type)
                && (isListed(name, type) || isInPointcut(name, type) || isWatchedByRule(name, type));
    }

    public boolean keepsInPlace(String name, Class<?> type) {
        return properties.inPlace().stream().anyMatch(pattern -> names(pattern, name, type));
    }

    /** The except lists and {@code self-calls}, which hold however the bean was chosen. */
    public SpySettings applyTo(SpySettings settings, String name, Class<?> type) {
        List<String> except = new ArrayList<>(properties.except());
        properties
                .exceptByBean()
                .forEach((key, methods) -> except.addAll(isKeyOf(key, name, type) ? methods : List.of()));
        SpySettings result = except.isEmpty()
                ? settings
                : settings.loggingMethods(method ->
                        except.stream().noneMatch(pattern -> PatternMatchUtils.simpleMatch(pattern, method.getName())));
        return properties.selfCalls() ? result.withSelfCalls() : result;
    }

    /**
     * Limits the log to the pointcut's calls, if only the pointcut chose the bean. A library's bean that is not named
     * exactly is the first to be left out of a long trace.
     */
    public SpySettings narrow(SpySettings settings, String name, Class<?> type) {
        BeanPointcut expression = pointcut;
        SpySettings ranked =
                isNamedExactly(name, type) || Types.hierarchy(type).stream().anyMatch(ClassOrigins::isApplications)
                        ? settings
                        : settings.inBackground();
        if (isListed(name, type)) {
            return ranked;
        }
        if (expression == null || isWatchedByRule(name, type)) {
            return isInPointcut(name, type) ? ranked : ranked.forRules();
        }
        return ranked.loggingMethods(method -> expression.choosesMethod(name, type, method))
                .loggingCalls((method, arguments) -> expression.choosesCall(name, type, method, arguments));
    }

    /** Many contexts share the properties, so a name that matches nothing here is only a warning. */
    public void warnOfUnmatched(Map<String, Class<?>> beans) {
        List<String> known = beans.entrySet().stream()
                .flatMap(bean -> Stream.of(
                        bean.getKey(), ClassUtils.getUserClass(bean.getValue()).getName()))
                .toList();
        BiConsumer<String, String> noBean = (property, name) -> CrispyProperties.warn(property + " names " + name
                + ", which matches no bean in this context." + Names.didYouMean(name, known));
        Map.of("crispy.beans", properties.beans(), "crispy.in-place", properties.inPlace())
                .forEach((property, patterns) -> patterns.stream()
                        .filter(pattern -> beans.entrySet().stream()
                                .noneMatch(bean -> names(pattern, bean.getKey(), bean.getValue())))
                        .forEach(pattern -> noBean.accept(property, pattern)));
        properties.exceptByBean().forEach((key, patterns) -> {
            List<Class<?>> types = beans.entrySet().stream()
                    .filter(bean -> isKeyOf(key, bean.getKey(), bean.getValue()))
                    .<Class<?>>map(Map.Entry::getValue)
                    .toList();
            List<String> methods = types.stream()
                    .flatMap(type -> Arrays.stream(ReflectionUtils.getAllDeclaredMethods(type))
                            .map(Method::getName))
                    .toList();
            if (types.isEmpty()) {
                noBean.accept("crispy.except-by-bean", key);
            }
            patterns.stream()
                    .filter(pattern -> !types.isEmpty()
                            && methods.stream().noneMatch(method -> PatternMatchUtils.simpleMatch(pattern, method)))
                    .forEach(pattern -> CrispyProperties.warn("crispy.except-by-bean." + key + " names " + pattern
                            + ", which matches no method of that bean." + Names.didYouMean(pattern, methods)));
        });
        if (pointcut != null
                && beans.entrySet().stream().noneMatch(bean -> pointcut.choosesBean(bean.getKey(), bean.getValue()))) {
            CrispyProperties.warn("crispy.pointcut matches no bean in this context: " + properties.pointcut());
        }
    }

    /** A bean that the properties name but that cannot be spied on fails only the tests that ask for its spy. */
    public void warnOfFailure(String name, Class<?> type, @Nullable CrispyException failure) {
        if (failure != null && (isNamedExactly(name, type) || ClassOrigins.isApplications(type))) {
            CrispyProperties.warn(String.valueOf(failure.getMessage()));
        }
    }

    private boolean isNamedExactly(String name, Class<?> type) {
        return Stream.concat(properties.beans().stream(), properties.rules().outsideTransactions().stream())
                .anyMatch(pattern -> !pattern.contains("*") && names(pattern, name, type));
    }

    private boolean isListed(String name, Class<?> type) {
        return properties.beans().stream().anyMatch(pattern -> names(pattern, name, type));
    }

    private boolean isInPointcut(String name, Class<?> type) {
        return pointcut != null && pointcut.choosesBean(name, type);
    }

    private boolean isWatchedByRule(String name, Class<?> type) {
        return properties.rules().outsideTransactions().stream().anyMatch(pattern -> names(pattern, name, type))
                || mayRepeatQueries(type);
    }

    /** The rule about queries needs the calls into the application, to tell its actions apart. */
    private boolean mayRepeatQueries(Class<?> type) {
        return properties.rules().noRepeatedQueries()
                && Types.hierarchy(type).stream().anyMatch(ClassOrigins::isApplications)
                && hasDatabase.get();
    }

    /** Whether the pattern matches the bean's name, an alias or one of its types. */
    public boolean names(String pattern, String name, Class<?> type) {
        return pattern.equals("*")
                || namesOf(name, type).anyMatch(each -> PatternMatchUtils.simpleMatch(pattern, each));
    }

    /**
     * True if a key of {@code except-by-bean} means this bean. Case, dashes and dots are ignored, because an
     * environment variable loses them.
     */
    private boolean isKeyOf(String key, String name, Class<?> type) {
        return namesOf(name, type).anyMatch(each -> PatternMatchUtils.simpleMatch(relaxed(key), relaxed(each)));
    }

    /** The names by which a property may refer to a bean of that class. */
    public static Stream<String> namesOf(Class<?> type) {
        return Types.hierarchy(ClassUtils.getUserClass(type)).stream()
                .filter(each -> each != Object.class)
                .flatMap(each -> Stream.of(each.getName(), each.getName().replace('$', '.')));
    }

    private Stream<String> namesOf(String name, Class<?> type) {
        return Stream.concat(Stream.concat(Stream.of(name), Arrays.stream(factory.getAliases(name))), namesOf(type));
    }

    /** True for Spring's own infrastructure, which a wildcard or a pointcut must not choose. */
    private boolean isInfrastructure(String name, Class<?> type) {
        return (factory.containsBeanDefinition(name)
                        && factory.getBeanDefinition(name).getRole() == BeanDefinition.ROLE_INFRASTRUCTURE)
                || type.getName().startsWith("org.springframework.beans.factory.")
                || isALibrarysValue(name, type)
                || Stream.of(
                                BeanPostProcessor.class,
                                BeanFactoryPostProcessor.class,
                                AopInfrastructureBean.class,
                                Advisor.class,
                                Advice.class)
                        .anyMatch(kind -> kind.isAssignableFrom(type));
    }

    /**
     * True for an enum, a map or a collection that a library declares as a bean. Spying on one would weave
     * {@code HashMap} or {@code Enum}, and slow the whole JVM.
     */
    private boolean isALibrarysValue(String name, Class<?> type) {
        return Stream.of(Enum.class, Map.class, Collection.class).anyMatch(kind -> kind.isAssignableFrom(type))
                && Types.hierarchy(type).stream().noneMatch(ClassOrigins::isApplications)
                && factory.containsBeanDefinition(name)
                && factory.getMergedBeanDefinition(name) instanceof RootBeanDefinition definition
                && definition.getResolvedFactoryMethod() != null
                && !ClassOrigins.isApplications(
                        definition.getResolvedFactoryMethod().getDeclaringClass());
    }

    private static String relaxed(String name) {
        return name.replaceAll("[-_.]", "").toLowerCase(Locale.ROOT);
    }
}
