package dev.crispy.internal.spring.bean.reach;

import dev.crispy.internal.spi.AdvisedCall;
import dev.crispy.internal.spi.SpyHandle;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.util.Objects;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.interceptor.AsyncExecutionInterceptor;
import org.springframework.aop.interceptor.ExposeInvocationInterceptor;

/**
 * An interceptor behind a bean's advice, just before its own code. For a call that was logged in front of the advice, it
 * notes the transaction that the advice has begun or suspended.
 */
final class OwnCodeMarker implements MethodInterceptor, Serializable {
    /** The attribute of an invocation that takes its logged call along to another thread. */
    private static final String CALL = OwnCodeMarker.class.getName();

    private static final String TRANSACTION_ADVICE =
            "org.springframework.transaction.interceptor.TransactionInterceptor";

    private final transient SpyHandle spy;

    private OwnCodeMarker(SpyHandle spy) {
        this.spy = spy;
    }

    /** Adds one after all the advice that the proxy has now. */
    static void addBehindAdvice(Advised proxy, SpyHandle spy) {
        proxy.addAdvice(new OwnCodeMarker(spy));
    }

    /** A repository's interceptors are its implementation, and only those up to its transactions count as advice here. */
    static void addBehindTransactions(Advised repository, SpyHandle spy) {
        Advisor[] advisors = repository.getAdvisors();
        for (int i = advisors.length - 1; i >= 0; i--) {
            if (advisors[i].getAdvice().getClass().getName().equals(TRANSACTION_ADVICE)) {
                repository.addAdvice(i + 1, new OwnCodeMarker(spy));
                return;
            }
        }
    }

    /** Call it in front of the advice. An {@code @Async} method does not run in its caller's transaction. */
    static void prepareForAsync(ProxyMethodInvocation invocation, Advised proxy, SpyHandle spy) {
        AdvisedCall call = AdvisedCall.toBeanOf(spy);
        if (call != null && isAsync(invocation.getMethod(), proxy)) {
            call.leaveThread();
            invocation.setUserAttribute(CALL, call);
        }
    }

    @Override
    public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
        AdvisedCall call = invocation instanceof ProxyMethodInvocation proxied
                        && proxied.getUserAttribute(CALL) instanceof AdvisedCall handedOver
                ? handedOver
                : AdvisedCall.toBeanOf(spy);
        if (call != null) {
            call.enterOwnCode();
        }
        return invocation.proceed();
    }

    private static boolean isAsync(Method method, Advised proxy) {
        Class<?> type = Objects.requireNonNullElse(proxy.getTargetClass(), method.getDeclaringClass());
        for (Advisor advisor : proxy.getAdvisors()) {
            if (advisor.getAdvice() instanceof AsyncExecutionInterceptor
                    && advisor instanceof PointcutAdvisor async
                    && async.getPointcut().getMethodMatcher().matches(method, type)) {
                return true;
            }
        }
        return false;
    }

    /** A serialized proxy gets one of Spring's own interceptors in this one's place, which changes no call. */
    private Object writeReplace() {
        return ExposeInvocationInterceptor.INSTANCE;
    }
}
