package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.spring.choice.search.SpringTests;
import java.util.Objects;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestInstanceFactoryContext;
import org.junit.jupiter.api.extension.TestInstancePreConstructCallback;

/** Found by JUnit's auto-detection, so it comes before Spring's extension. Without the property it does nothing. */
public final class ContextSharingExtension implements TestInstancePreConstructCallback, BeforeAllCallback {
    private static final ExtensionContext.Namespace NAMESPACE =
            ExtensionContext.Namespace.create(ContextSharingExtension.class);

    /** Spring 7 prepares even an outer instance with the manager of the innermost class, which must be Crispy's by then. */
    @Override
    public ExtensionContextScope getTestInstantiationExtensionContextScope(ExtensionContext root) {
        return ExtensionContextScope.TEST_METHOD;
    }

    /** A {@code PER_CLASS} instance is made before any other callback. */
    @Override
    public void preConstructTestInstance(TestInstanceFactoryContext instance, ExtensionContext context) {
        beforeAll(context);
    }

    @Override
    public void beforeAll(ExtensionContext context) {
        SharingRun.active()
                .filter(run -> run.isPossibleUnder(context::getConfigurationParameter))
                .ifPresent(run -> takeOver(context, run));
    }

    /** A nested class finds the entry of the class around it, and so shares its loan. JUnit closes that with the outermost. */
    private static void takeOver(ExtensionContext context, SharingRun run) {
        Class<?> testClass = context.getTestClass().orElse(null);
        ExtensionContext.Store store = context.getStore(NAMESPACE);
        context.getParent().ifPresent(parent -> takeOver(parent, run));
        if (testClass != null && store.get(testClass) == null) {
            store.put(testClass, true);
            if (SpringTests.usesSpringExtension(testClass)) {
                SharingClass sharing =
                        Objects.requireNonNullElseGet(store.get(SharingClass.class, SharingClass.class), () -> {
                            SharingClass outermost = new SharingClass(run);
                            store.put(SharingClass.class, outermost);
                            return outermost;
                        });
                sharing.manage(context);
            }
        }
    }
}
