package dev.crispy.internal.spring.sharing.inspect;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.base.value.ForeignMocks;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spi.MockitoMocks;
import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spi.Wrappers;
import dev.crispy.internal.spring.bean.BeanSpy;
import dev.crispy.internal.spring.bean.reach.Proxies;
import dev.crispy.internal.spring.choice.PropertyChoices;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.test.util.AopTestUtils;

/**
 * A bean of a running context. Call {@link #obstacleToBorrowing} first: the other methods assume that its instance exists.
 */
public record RealBean(DefaultListableBeanFactory factory, String name) {

    /** Why it is no eager singleton with real code, in words that follow its name; empty if it is one. */
    public Optional<String> obstacleToBorrowing() {
        if (!factory.isSingleton(name)) {
            return Optional.of("is no singleton");
        }
        if (!factory.containsSingleton(name) || definition().isLazyInit()) {
            return Optional.of("is lazy");
        }
        if (layers().stream().anyMatch(RealBean::isStandIn)) {
            return Optional.of("is a mock, a spy or a double already");
        }
        if (layers().stream().anyMatch(RealBean::hasChangingTarget)) {
            return Optional.of("is a proxy whose target changes, as that of a scoped bean does");
        }
        return Optional.empty();
    }

    private static boolean isStandIn(Object layer) {
        SpyHandle spy = SpyHandle.of(layer);
        return MockitoMocks.isMock(layer) || ForeignMocks.include(layer) || (spy != null && BeanSpy.of(spy) == null);
    }

    private static boolean hasChangingTarget(Object layer) {
        return AopUtils.isAopProxy(layer)
                && Wrappers.handlerOf(layer) == null
                && !(layer instanceof Advised proxy && proxy.getTargetSource().isStatic());
    }

    /** The object that Spring injects, which may be a proxy. */
    public Object exposed() {
        return factory.getBean(name);
    }

    public Object implementation() {
        return Proxies.implementationOf(exposed());
    }

    /** The implementation, or the wrapper that is the only way to it. */
    public Object identity() {
        return Proxies.identityOf(exposed());
    }

    /**
     * The exposed object and everything behind it, outermost first. This includes a repository's target, because
     * Mockito's Spring integration unwraps a proxy that far.
     */
    public List<Object> layers() {
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        return Stream.of(
                        Proxies.adviceAround(exposed()),
                        List.of(
                                Proxies.withoutAdvice(exposed()),
                                identity(),
                                AopTestUtils.<Object>getUltimateTargetObject(exposed())))
                .<Object>flatMap(List::stream)
                .filter(seen::add)
                .toList();
    }

    /** The names by which a property may refer to it. */
    public Stream<String> names() {
        return Stream.of(
                        Stream.of(name),
                        Arrays.stream(factory.getAliases(name)),
                        PropertyChoices.namesOf(implementation().getClass()))
                .flatMap(names -> names);
    }

    /** Whether a factory bean made it. */
    public boolean isProduct() {
        return factory.isFactoryBean(name);
    }

    /** Its {@code @Bean} method. */
    public Optional<Method> maker() {
        return Optional.ofNullable(definition().getResolvedFactoryMethod());
    }

    /** Whether its class or its {@code @Bean} method is the application's. */
    boolean isMadeByTheApplication() {
        return maker().filter(method -> ClassOrigins.isApplications(method.getDeclaringClass()))
                        .isPresent()
                || ClassOrigins.isApplications(definition().getResolvableType().toClass());
    }

    RootBeanDefinition definition() {
        return factory.containsBeanDefinition(name)
                ? (RootBeanDefinition) factory.getMergedBeanDefinition(name)
                : new RootBeanDefinition(Object.class, Object::new);
    }

    /** Its class and supertypes, without those that were generated. */
    List<Class<?>> types() {
        return Types.hierarchy(implementation().getClass()).stream()
                .filter(each -> !ClassOrigins.isProxy(each) && !each.isHidden())
                .toList();
    }

    /** The methods that those types declare, apart from the JDK's. */
    Stream<Method> methods() {
        return types().stream()
                .filter(each -> !ClassOrigins.isJdk(each))
                .flatMap(each -> Arrays.stream(each.getDeclaredMethods()))
                .filter(method -> !method.isSynthetic());
    }
}
