package dev.crispy.internal.spring.bean;

import dev.crispy.internal.spy.CallFilter;
import dev.crispy.internal.spy.InterceptedCall;
import dev.crispy.internal.type.MethodTable;
import dev.crispy.internal.type.Signature;
import java.lang.reflect.Method;
import java.util.function.Function;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;

/** The source of a proxied bean's calls. While no test holds the spy, it only passes them on. */
final class SpyInterceptor implements MethodInterceptor {
    private final BeanTarget target;
    private final CallFilter filter;
    private final Function<Method, @Nullable Signature> signatures;

    SpyInterceptor(BeanTarget target, Class<?> implementation, CallFilter filter) {
        this.target = target;
        this.filter = filter;
        this.signatures = MethodTable.of(implementation)::signatureOf;
    }

    @Override
    public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
        if (target.isDormant() || !(invocation instanceof ProxyMethodInvocation proxied)) {
            return invocation.proceed();
        }
        // Advice further in may write to the array.
        @Nullable Object[] arguments = invocation.getArguments().clone();
        InterceptedCall call =
                InterceptedCall.of(target, filter, proxied.getProxy(), invocation.getMethod(), arguments, signatures);
        if (call == null) {
            return invocation.proceed();
        }
        return call.answer(
                call.isAnswered()
                        ? others -> proxied.invocableClone(others).proceed()
                        : unchanged -> invocation.proceed());
    }
}
