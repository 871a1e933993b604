package dev.crispy.junit;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Overrules Crispy's properties for a test method, or for a test class with its subclasses and its nested classes. The nearest
 * annotation wins. It brings {@link CrispyExtension} along, and works in a Spring test too.
 *
 * <pre>
 * &#64;CrispySettings(strict = true)
 * class TransferTests { ... }
 * </pre>
 */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@Documented
@Inherited
@ExtendWith(CrispyExtension.class)
public @interface CrispySettings {
    /**
     * Takes the place of {@code crispy.strict}.
     *
     * @return whether a stub that no call has used fails the test, and so does a question about a method that is never logged
     */
    boolean strict();
}
