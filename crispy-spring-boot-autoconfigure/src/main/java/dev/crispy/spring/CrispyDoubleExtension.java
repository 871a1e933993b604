package dev.crispy.spring;

import dev.crispy.api.CrispyException;
import java.lang.reflect.Field;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Notices when nothing has served a {@link CrispyDouble}. */
final class CrispyDoubleExtension implements BeforeEachCallback {
    @Override
    public void beforeEach(ExtensionContext context) {
        for (Object instance : context.getRequiredTestInstances().getAllInstances()) {
            for (Field field : AnnotatedFields.of(instance.getClass(), CrispyDouble.class)) {
                if (AnnotatedFields.read(field, instance) == null) {
                    throw new CrispyException(
                            "Cannot use @CrispyDouble on " + AnnotatedFields.describe(field)
                                    + ": Spring has not put a double there. Make this a Spring test with the default listeners, or use doubleOf.");
                }
            }
        }
    }
}
