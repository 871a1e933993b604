package dev.crispy.internal.spring.choice;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.text.ValueText;
import java.lang.reflect.Method;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.aspectj.AspectJExpressionPointcut;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.BeanFactory;

/** The expression in {@code crispy.pointcut}, with {@code bean(...)} working as it does in an aspect. */
final class BeanPointcut extends AspectJExpressionPointcut {
    private final transient ThreadLocal<String> beanName = new ThreadLocal<>();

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
        return about(name, () -> AopUtils.canApply(this, type));
    }

    boolean choosesMethod(String name, Class<?> type, Method method) {
        return about(name, () -> matches(method, type));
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
