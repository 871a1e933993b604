package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.spring.choice.CrispyProperties;
import dev.crispy.internal.spring.search.SpringTests;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestInstanceFactoryContext;
import org.junit.jupiter.api.extension.TestInstancePreConstructCallback;

/** Found by JUnit's auto-detection, so it comes before Spring's extension. Without the property it does nothing. */
public final class ContextSharingExtension
        implements TestInstancePreConstructCallback, BeforeAllCallback, AfterAllCallback {
    private static final ExtensionContext.Namespace NAMESPACE =
            ExtensionContext.Namespace.create(ContextSharingExtension.class);

    /** Says which classes of JUnit 4 have overrides, since the extension never hears of them. */
    public static void noteOtherEngines(Stream<Class<?>> testClasses) {
        List<String> names = testClasses
                .filter(type -> !OverrideFields.in(type).isEmpty())
                .map(Class::getName)
                .toList();
        if (!names.isEmpty()) {
            CrispyProperties.warn(SharingSettings.PROPERTY + " has no effect on JUnit 4 tests. Move these to Jupiter: "
                    + String.join(", ", names));
        }
    }

    /** A {@code PER_CLASS} instance is made before any other callback. */
    @Override
    public void preConstructTestInstance(TestInstanceFactoryContext instance, ExtensionContext context) {
        classOf(context);
    }

    @Override
    public void beforeAll(ExtensionContext context) {
        classOf(context).ifPresent(SharingClass::routeIfRunning);
    }

    @Override
    public void afterAll(ExtensionContext context) {
        classOf(context).ifPresent(SharingClass::close);
    }

    private static Optional<SharingClass> classOf(ExtensionContext context) {
        ExtensionContext.Store store = context.getStore(NAMESPACE);
        Class<?> testClass = context.getTestClass().orElse(null);
        if (testClass == null
                || !SharingSettings.isTrue(context::getConfigurationParameter, SharingSettings.PROPERTY)) {
            return Optional.empty();
        }
        Entry entry = store.get(testClass, Entry.class);
        if (entry == null) {
            SharingClass outer = context.getParent()
                    .flatMap(ContextSharingExtension::classOf)
                    .orElse(null);
            entry = new Entry(
                    SpringTests.usesSpringExtension(testClass) ? runOf(context).takeOver(context, outer) : null);
            store.put(testClass, entry);
        }
        return Optional.ofNullable(entry.sharing);
    }

    private static synchronized SharingRun runOf(ExtensionContext context) {
        ExtensionContext.Store store = context.getRoot().getStore(NAMESPACE);
        SharingRun run = store.get(SharingRun.class, SharingRun.class);
        if (run == null) {
            run = new SharingRun(context::getConfigurationParameter);
            store.put(SharingRun.class, run);
        }
        return run;
    }

    /** Closing also covers a class whose instance could not be made, which gets no afterAll. */
    @SuppressWarnings("deprecation") // JUnit 5.12 does not yet close an AutoCloseable.
    private record Entry(@Nullable SharingClass sharing)
            implements AutoCloseable, ExtensionContext.Store.CloseableResource {
        @Override
        public void close() {
            if (sharing != null) {
                sharing.close();
            }
        }
    }
}
