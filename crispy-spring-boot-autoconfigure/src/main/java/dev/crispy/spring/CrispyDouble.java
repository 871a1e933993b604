package dev.crispy.spring;

import dev.crispy.internal.spring.hook.CrispyDoubleExtension;
import dev.crispy.internal.spring.hook.CrispyDoubleProcessor;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.test.context.bean.override.BeanOverride;

/**
 * Replaces a bean with a double, or adds the double if there is no such bean, and injects it. It goes on a field of a test class, or on a property of its Kotlin constructor.
 *
 * <p>This changes the bean definitions, so the test class gets an application context of its own, unless {@code
 * crispy.share-contexts} is on. {@code @CrispySpy(callThrough = false)} guards a bean that exists, in the common context.
 */
@Target({ElementType.FIELD, ElementType.ANNOTATION_TYPE})
@Retention(RetentionPolicy.RUNTIME)
@Documented
@BeanOverride(CrispyDoubleProcessor.class)
@ExtendWith(CrispyDoubleExtension.class)
public @interface CrispyDouble {
    /**
     * Names the bean.
     *
     * @return its name, or nothing to choose by the field's type and qualifiers
     */
    String value() default "";

    /**
     * Watches each returned {@code Mono} and {@code Flux}, for {@link dev.crispy.api.Calls#outcomes()} and the trace.
     *
     * @return whether to
     */
    boolean followResults() default false;
}
