package dev.crispy.internal.spring.bean.reach;

import dev.crispy.internal.base.value.ClassOrigins;
import java.lang.StackWalker.StackFrame;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.interceptor.ExposeInvocationInterceptor;
import org.springframework.aop.support.AopUtils;

/** Looks through the proxies around a bean. */
public final class Proxies {
    private Proxies() {}

    /** The proxies that put advice around the bean, outermost first. */
    public static List<Advised> adviceAround(Object bean) {
        List<Advised> layers = new ArrayList<>();
        for (Object each = bean, inner = adviseeOf(each); inner != null; each = inner, inner = adviseeOf(each)) {
            layers.add((Advised) each);
        }
        return layers;
    }

    /** Whether a pointcut of the bean's proxies selects the method. Interceptors that Crispy or Spring add to every proxy do not count. */
    public static boolean hasAdviceFor(Object bean, Method method) {
        Class<?> type = implementationOf(bean).getClass();
        return adviceAround(bean).stream()
                .flatMap(proxy -> Arrays.stream(proxy.getAdvisors()))
                .filter(advisor -> !(advisor.getAdvice() instanceof JoinedProxy
                        || advisor.getAdvice() instanceof OwnCodeMarker
                        || advisor.getAdvice() instanceof ExposeInvocationInterceptor))
                .anyMatch(advisor -> advisor instanceof PointcutAdvisor selective
                        && selective.getPointcut().getMethodMatcher().matches(method, type));
    }

    /**
     * The bean without its advice proxies and Crispy's wrapper. For a repository or an HTTP client, that is still a
     * proxy.
     */
    public static Object implementationOf(Object bean) {
        Object inner = withoutAdvice(bean);
        Wrapper wrapper = Wrapper.of(inner);
        return wrapper == null ? inner : wrapper.bean;
    }

    /**
     * The object under which the bean's spy is registered. That is the implementation, except for a lambda or a JDK
     * object: other contexts may share those, so their wrapper is used.
     */
    public static Object identityOf(Object bean) {
        Object inner = withoutAdvice(bean);
        Wrapper wrapper = Wrapper.of(inner);
        return wrapper == null || wrapper.isOnlyWay() ? inner : wrapper.bean;
    }

    /** The frame that called a bean, beyond all its proxies and advice. */
    public static StackFrame callerBeyond(
            StackFrame own, StackFrame next, Supplier<@Nullable StackFrame> beyond, String method) {
        boolean isOutside = !isAop(own);
        for (StackFrame frame = next; frame != null; frame = beyond.get()) {
            boolean isProxy = ClassOrigins.isProxy(frame.getDeclaringClass())
                    && frame.getMethodName().equals(method);
            if (isOutside && !isProxy && !isAop(frame)) {
                return frame;
            }
            isOutside = isProxy;
        }
        // On the thread of an @Async method the stack ends before the proxy.
        return next;
    }

    public static Object withoutAdvice(Object bean) {
        Object inner = adviseeOf(bean);
        return inner == null ? bean : withoutAdvice(inner);
    }

    /**
     * The object that a Spring proxy advises, or null if the bean is no such proxy. A repository's proxy counts as the
     * implementation: it has a target, but not one of the repository's type.
     */
    private static @Nullable Object adviseeOf(Object bean) {
        Object target = AopUtils.isAopProxy(bean) ? AopProxyUtils.getSingletonTarget(bean) : null;
        return target != null
                        && (!Proxy.isProxyClass(bean.getClass())
                                || bean.getClass().getInterfaces()[0].isInstance(target))
                ? target
                : null;
    }

    private static boolean isAop(StackFrame frame) {
        return frame.getClassName().startsWith("org.springframework.aop.");
    }
}
