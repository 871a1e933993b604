package dev.crispy.junit;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Fills a field or a parameter of a JUnit Jupiter test with a {@linkplain dev.crispy.Crispy#doubleOf double}, as Mockito's
 * {@code @Mock} does with a mock. The double has the declaration's name and type arguments. This brings
 * {@link CrispyExtension} along.
 *
 * <pre>
 * class TransferTests {
 *     &#64;TestDouble Account source;
 *
 *     &#64;Test void moves(&#64;TestDouble Account target) { ... }
 * }
 * </pre>
 *
 * <p>A field is filled after the constructor has run, and before {@code @BeforeEach}. Where one test instance serves a whole
 * class, its doubles stay, and each test starts with an empty log and without the stubs of the tests before.
 */
@Target({ElementType.FIELD, ElementType.PARAMETER, ElementType.ANNOTATION_TYPE})
@Retention(RetentionPolicy.RUNTIME)
@Documented
@ExtendWith({CrispyExtension.class, TestDoubleExtension.class})
public @interface TestDouble {}
