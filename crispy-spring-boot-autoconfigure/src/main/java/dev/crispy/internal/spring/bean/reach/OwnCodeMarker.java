package dev.crispy.internal.spring.bean.reach;

import dev.crispy.internal.base.value.Fields;
import dev.crispy.internal.spi.AdvisedCall;
import dev.crispy.internal.spi.CallersFuture;
import dev.crispy.internal.spi.SpyHandle;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.interceptor.AsyncExecutionInterceptor;
import org.springframework.aop.interceptor.ExposeInvocationInterceptor;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * An interceptor behind a bean's advice, just before its own code. For a call that was logged in front of the advice, it
 * notes the transaction that the advice has begun or suspended. To one that is logged behind {@code @Async}, it gives the
 * caller's future.
 */
final class OwnCodeMarker implements MethodInterceptor, Serializable {
    /** The attribute of an invocation that takes its logged call, or its caller's future, along to another thread. */
    private static final String HANDED_OVER = OwnCodeMarker.class.getName();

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

    /**
     * A repository's interceptors are its implementation, and only those up to its transactions count as advice here. A
     * fragment that implements some of its methods may have transactions of its own.
     */
    static void addToRepository(Advised repository, SpyHandle spy) {
        addBehindTransactions(repository, spy);
        fragmentsOf(repository)
                .filter(JoinedProxy::canJoin)
                .forEach(fragment -> addBehindTransactions((Advised) fragment, spy));
    }

    private static void addBehindTransactions(Advised proxy, SpyHandle spy) {
        Advisor[] advisors = proxy.getAdvisors();
        for (int i = advisors.length - 1; i >= 0; i--) {
            if (advisors[i].getAdvice().getClass().getName().equals(TRANSACTION_ADVICE)) {
                proxy.addAdvice(i + 1, new OwnCodeMarker(spy));
                return;
            }
        }
    }

    /** Spring Data is optional, and keeps a repository's composition in a field of one of its interceptors. */
    private static Stream<?> fragmentsOf(Advised repository) {
        return Arrays.stream(repository.getAdvisors())
                .flatMap(advisor -> Fields.valuesOf(advisor.getAdvice()).stream())
                .filter(field -> field != null && field.getClass().getName().endsWith(".RepositoryComposition"))
                .flatMap(composition ->
                        StreamSupport.stream(((Iterable<?>) ask(composition, "getFragments")).spliterator(), false))
                .flatMap(fragment -> ((Optional<?>) ask(fragment, "getImplementation")).stream());
    }

    private static Object ask(@Nullable Object object, String getter) {
        Method method = ClassUtils.getMethod(Objects.requireNonNull(object).getClass(), getter);
        ReflectionUtils.makeAccessible(method);
        return Objects.requireNonNull(ReflectionUtils.invokeMethod(method, object));
    }

    /** Runs the advice. An {@code @Async} method leaves its caller's transaction, and gives the caller a future of Spring's. */
    static @Nullable Object proceedThroughAdvice(ProxyMethodInvocation invocation, Advised proxy, SpyHandle spy)
            throws Throwable {
        AdvisedCall call = AdvisedCall.toBeanOf(spy);
        boolean returnsFuture =
                Future.class.isAssignableFrom(invocation.getMethod().getReturnType());
        if ((call == null && !returnsFuture) || !isAsync(invocation.getMethod(), proxy)) {
            return invocation.proceed();
        }
        if (call != null) {
            call.leaveThread();
            invocation.setUserAttribute(HANDED_OVER, call);
            return invocation.proceed();
        }
        CallersFuture future = new CallersFuture();
        invocation.setUserAttribute(HANDED_OVER, future);
        Object result = invocation.proceed();
        future.is(result);
        return result;
    }

    @Override
    public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
        Object handedOver =
                invocation instanceof ProxyMethodInvocation proxied ? proxied.getUserAttribute(HANDED_OVER) : null;
        if (handedOver instanceof CallersFuture future) {
            return future.standFor(spy, invocation::proceed);
        }
        AdvisedCall call = handedOver instanceof AdvisedCall fromCaller ? fromCaller : AdvisedCall.toBeanOf(spy);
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
