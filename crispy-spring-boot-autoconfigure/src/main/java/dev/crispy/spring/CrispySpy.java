package dev.crispy.spring;

import dev.crispy.internal.spring.hook.CrispySpyExtension;
import dev.crispy.junit.CrispyExtension;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Injects a bean and spies on it during this class's tests. It costs no new application context.
 *
 * <pre>
 * &#64;CrispySpy PaymentGateway gateway;
 *
 * &#64;Test void chargesOnce() {
 *     checkout.place(order);
 *     spy(gateway).on("charge").verify(once());
 * }
 * </pre>
 *
 * <p>It goes on an instance field, on a parameter of a JUnit Jupiter test, or on an annotation of your own. On a
 * field or a parameter of a bean, it spies in every test.
 */
@Target({ElementType.FIELD, ElementType.PARAMETER, ElementType.ANNOTATION_TYPE})
@Retention(RetentionPolicy.RUNTIME)
@Documented
@ExtendWith({CrispyExtension.class, CrispySpyExtension.class})
public @interface CrispySpy {
    /**
     * Names the bean.
     *
     * @return its name, or nothing to choose as autowiring would
     */
    String value() default "";

    /**
     * Leaves methods out of the log, in addition to those in the properties.
     *
     * @return method names, in which {@code *} stands for any text
     */
    String[] except() default {};

    /**
     * Also logs and stubs the bean's calls to itself, private ones included. This needs the agent.
     *
     * @return whether to
     */
    boolean selfCalls() default false;

    /**
     * Lets unstubbed methods run.
     *
     * @return {@code false} to make them return the empty value
     */
    boolean callThrough() default true;

    /**
     * Logs deep copies of the arguments, as they were at the call. Messages and traces also show results as they were returned.
     *
     * @return whether to
     */
    boolean snapshotArguments() default false;

    /**
     * Watches each returned {@code Mono} and {@code Flux}, for {@link dev.crispy.api.Calls#outcomes()} and the trace.
     *
     * @return whether to
     */
    boolean followResults() default false;

    /**
     * Places the spy among the bean's advice.
     *
     * @return where it sits
     */
    Position position() default Position.INSIDE_ADVICE;

    /** Where a spy sits, relative to caching, transactions, retry and other advice. */
    enum Position {
        /** Next to the bean's own code: it counts real executions, and a stubbed failure meets the advice. */
        INSIDE_ADVICE,
        /** Next to the caller: it sees each call as it was made, and a stub skips the advice. */
        OUTSIDE_ADVICE
    }
}
