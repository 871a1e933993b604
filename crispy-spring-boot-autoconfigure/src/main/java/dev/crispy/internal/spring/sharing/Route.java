package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spi.SpySettings;
import dev.crispy.internal.spi.TestScope;
import dev.crispy.internal.spring.bean.BeanSpies;
import dev.crispy.internal.spring.bean.BeanSpy;
import dev.crispy.internal.spring.reach.BeanInstance;
import dev.crispy.internal.spring.reach.Proxies;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mockito.Mockito;
import org.springframework.aop.framework.Advised;
import org.springframework.test.context.bean.override.BeanOverrideHandler;
import org.springframework.test.context.bean.override.BeanOverrideStrategy;
import org.springframework.test.context.bean.override.mockito.MockReset;

/** One override in a shared context: while it is open, every call to the real bean goes to the mock. */
final class Route {
    final BeanOverrideHandler handler;
    final String beanName;
    final BeanSpy bean;

    /** What the test's field gets. As on stock Spring, a spy has the bean's advice around it. */
    final Object injected;

    private final Object mock;
    private final boolean isSpy;
    private BeanSpy.@Nullable Replacement replaced;

    Route(BeanOverrideHandler handler, String beanName, BeanSpies spies, SpringInternals spring) {
        Object exposed = spies.factory().getBean(beanName);
        this.handler = handler;
        this.beanName = beanName;
        this.bean = Objects.requireNonNull(BeanSpy.of(SpyHandle.of(exposed)));
        this.isSpy = handler.getStrategy() == BeanOverrideStrategy.WRAP;
        this.mock = spring.createOverride(
                handler,
                beanName,
                spies.factory().getBeanDefinition(beanName),
                isSpy ? unrouted(Proxies.implementationOf(exposed)) : null);
        Object advised = mock;
        List<Advised> layers = isSpy ? Proxies.adviceAround(exposed) : List.of();
        for (int i = layers.size() - 1; i >= 0; i--) {
            advised = BeanInstance.withAdviceOf(layers.get(i), advised);
        }
        this.injected = advised;
    }

    /** Refuses if the bean's calls cannot be reached. Nothing is routed yet. */
    void subscribe(TestScope scope) {
        SpySettings settings = isSpy ? SpySettings.DEFAULT : SpySettings.DEFAULT.outsideAdvice();
        // A double logs its calls itself.
        bean.handle.subscribe(scope, SpyHandle.of(mock) == null ? settings : settings.loggingMethods(method -> false));
    }

    void open() {
        replaced = bean.replaceWith(new BeanSpy.Replacement(mock, !isSpy));
    }

    void close() {
        bean.replaceWith(replaced);
    }

    void resetIfDue(MockReset moment) {
        if (OverrideFields.annotationOf(ClassOverrides.fieldOf(handler))
                .flatMap(annotation -> annotation.getValue("reset"))
                .filter(moment::equals)
                .isPresent()) {
            Mockito.reset(mock);
        }
    }

    /** Mockito copies an object to spy on it, but delegates to a JDK proxy, which must then be one that is not routed. */
    private static Object unrouted(Object implementation) {
        Class<?> type = implementation.getClass();
        if (!Proxy.isProxyClass(type)) {
            return implementation;
        }
        return implementation instanceof Advised proxy
                ? BeanInstance.withAdviceOf(proxy, null)
                : Proxy.newProxyInstance(
                        type.getClassLoader(), type.getInterfaces(), Proxy.getInvocationHandler(implementation));
    }
}
