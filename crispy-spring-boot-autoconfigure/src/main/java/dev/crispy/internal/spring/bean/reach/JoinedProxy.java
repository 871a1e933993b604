package dev.crispy.internal.spring.bean.reach;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.spi.BeanInterceptor;
import dev.crispy.internal.spi.SpyHandle;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.interceptor.ExposeInvocationInterceptor;
import org.springframework.aop.support.AopUtils;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** An interceptor among those of a bean's own Spring proxy. While no test subscribes to the spy, it only passes calls on. */
final class JoinedProxy implements InterceptionPoint, MethodInterceptor, Serializable {
    /** Where the interceptor goes. */
    enum Position {
        OUTSIDE_ADVICE,
        INSIDE_ADVICE,
        /** In front of interceptors that are the bean's implementation, as those of a repository are. */
        BEFORE_IMPLEMENTATION
    }

    private static final boolean HAS_REACTIVE_COROUTINES =
            ClassUtils.isPresent("kotlinx.coroutines.reactor.MonoKt", JoinedProxy.class.getClassLoader());

    private final transient BeanInterceptor interceptor;
    private final transient Advised proxy;
    private final transient SpyHandle spy;
    private final Position position;

    JoinedProxy(Advised proxy, Position position, SpyHandle spy, Class<?> implementation, BeanInstance instance) {
        this.proxy = proxy;
        this.spy = spy;
        this.position = position;
        this.interceptor =
                new BeanInterceptor(spy, implementation, position != Position.INSIDE_ADVICE, instance.filterAt(this));
        proxy.addAdvice(position == Position.INSIDE_ADVICE ? proxy.getAdvisorCount() : 0, this);
    }

    static boolean canJoin(Object bean) {
        return AopUtils.isAopProxy(bean) && bean instanceof Advised proxy && !proxy.isFrozen();
    }

    /** True for a repository's proxy, whose default methods call the proxy itself. */
    @Override
    public boolean seesSelfCalls() {
        return position == Position.BEFORE_IMPLEMENTATION;
    }

    @Override
    public @Nullable String obstacleToSpying(Method method) {
        if (ReflectionUtils.isEqualsMethod(method) || ReflectionUtils.isHashCodeMethod(method)) {
            return "the bean's proxy answers it itself. Name another method.";
        }
        return Modifier.isFinal(method.getModifiers()) && !ClassOrigins.isProxy(method.getDeclaringClass())
                ? "the bean's proxy does not pass a final method on. Remove final."
                : null;
    }

    @Override
    public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
        if (interceptor.isDormant() || !(invocation instanceof ProxyMethodInvocation proxied)) {
            return invocation.proceed();
        }
        BeanInterceptor.Continuation rest = (others, mayRunAgain) -> {
            ProxyMethodInvocation next = mayRunAgain ? (ProxyMethodInvocation) proxied.invocableClone(others) : proxied;
            return position == Position.OUTSIDE_ADVICE
                    ? OwnCodeMarker.proceedThroughAdvice(next, proxy, spy)
                    : next.proceed();
        };
        // Copy the arguments, because inner advice may write to the array.
        @Nullable Object[] arguments = invocation.getArguments().clone();
        return HAS_REACTIVE_COROUTINES && KotlinDetector.isSuspendingFunction(invocation.getMethod())
                ? SuspendingAdvice.enter(interceptor, proxied, arguments, rest)
                : interceptor.enter(proxied.getProxy(), invocation.getMethod(), arguments, rest);
    }

    /** A serialized proxy gets one of Spring's own interceptors in this one's place, which changes no call. */
    private Object writeReplace() {
        return ExposeInvocationInterceptor.INSTANCE;
    }
}
