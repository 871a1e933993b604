package dev.crispy.internal.spring.bean.reach;

import dev.crispy.internal.spi.BeanInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.core.MethodParameter;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Inside a proxy, Spring passes the result of a suspend function as a {@code Mono}, or a {@code Flow} as a {@code Flux}. */
final class SuspendingAdvice {
    private SuspendingAdvice() {}

    static @Nullable Object enter(
            BeanInterceptor interceptor,
            ProxyMethodInvocation invocation,
            @Nullable Object[] arguments,
            BeanInterceptor.Continuation rest)
            throws Throwable {
        Class<?> declared = new MethodParameter(invocation.getMethod(), -1).getParameterType();
        ReactiveAdapter flow = declared.getName().equals("kotlinx.coroutines.flow.Flow")
                ? ReactiveAdapterRegistry.getSharedInstance().getAdapter(declared)
                : null;
        Object result =
                interceptor.enter(invocation.getProxy(), invocation.getMethod(), arguments, (others, mayRunAgain) -> {
                    Object inner = rest.proceed(others, mayRunAgain);
                    if (inner instanceof Mono) {
                        return BeanInterceptor.suspendedIn(inner);
                    }
                    return flow != null && inner instanceof Flux<?> flux ? flow.fromPublisher(flux) : inner;
                });
        Object mono = BeanInterceptor.monoOf(result);
        if (mono != null) {
            return mono;
        }
        return flow != null && declared.isInstance(result) ? flow.toPublisher(result) : Mono.justOrEmpty(result);
    }
}
