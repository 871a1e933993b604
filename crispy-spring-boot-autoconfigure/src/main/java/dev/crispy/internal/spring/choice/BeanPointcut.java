package dev.crispy.internal.spring.choice;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.Instantiator;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.aspectj.weaver.tools.ShadowMatch;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.aspectj.AspectJExpressionPointcut;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ReflectionUtils;

/** The expression in {@code crispy.pointcut}, with {@code bean(...)} working as it does in an aspect. */
final class BeanPointcut extends AspectJExpressionPointcut {
    private final transient ThreadLocal<String> beanName = new ThreadLocal<>();

    private final transient Map<List<Object>, ShadowMatch> shadows = new ConcurrentHashMap<>();

    BeanPointcut(String expression, BeanFactory factory) {
        setExpression(expression);
        setBeanFactory(factory);
        try {
            getPointcutExpression();
        } catch (RuntimeException e) {
            throw new CrispyException(
                    "Cannot use crispy.pointcut=" + ValueText.of(expression) + ": "
                            + String.valueOf(e.getMessage()).strip()
                            + "\nWrite an AspectJ expression, such as execution(* com.acme..*Service.*(..)).",
                    e);
        }
    }

    boolean choosesBean(String name, Class<?> type) {
        return about(name, () -> AopUtils.canApply(this, type))
                && (!isRuntime()
                        || Arrays.stream(ReflectionUtils.getUniqueDeclaredMethods(type))
                                .anyMatch(method -> choosesMethod(name, type, method)));
    }

    boolean choosesMethod(String name, Class<?> type, Method method) {
        return about(name, () -> matches(method, type))
                && (testsArguments() || choosesCall(name, type, method, new Object[method.getParameterCount()]));
    }

    /**
     * Evaluates the parts of the pointcut that need a call, such as {@code args(...)}. Tests on the target need only
     * its class, so a blank instance stands in for it.
     */
    boolean choosesCall(String name, Class<?> type, Method method, @Nullable Object[] arguments) {
        return !isRuntime()
                || about(name, () -> {
                    ShadowMatch match = shadowOf(name, method);
                    if (match.alwaysMatches() || match.neverMatches() || Modifier.isAbstract(type.getModifiers())) {
                        return !match.neverMatches() || matches(method, type);
                    }
                    Object target = Instantiator.of(type);
                    return match.matchesJoinPoint(target, target, arguments).matches();
                });
    }

    private synchronized ShadowMatch shadowOf(String name, Method method) {
        return shadows.computeIfAbsent(
                List.of(name, method), unused -> getPointcutExpression().matchesMethodExecution(method));
    }

    private boolean testsArguments() {
        return String.valueOf(getExpression()).contains("args");
    }

    @Override
    protected @Nullable String getCurrentProxiedBeanName() {
        return beanName.get();
    }

    private boolean about(String name, BooleanSupplier question) {
        beanName.set(name);
        try {
            return question.getAsBoolean();
        } finally {
            beanName.remove();
        }
    }
}
