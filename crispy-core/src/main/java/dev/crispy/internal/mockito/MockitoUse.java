package dev.crispy.internal.mockito;

import org.jspecify.annotations.Nullable;

/** Tells whether Mockito is in use without starting it, which takes a third of a second. */
final class MockitoUse {
    /** Mockito loads a class of this package as soon as any mock or matcher is made. */
    private static final String PROGRESS = "org.mockito.internal.progress";

    private static final @Nullable Class<?> MOCKITO = find("org.mockito.ArgumentMatchers");

    /** Starts as true if the package cannot be observed, so that no mock is overlooked. */
    private static volatile boolean hasBegun = MOCKITO != null
            && (MOCKITO.getClassLoader() == null
                    || MOCKITO.getResource("internal/progress/MockingProgress.class") == null);

    private MockitoUse() {}

    static boolean hasBegun() {
        if (!hasBegun && MOCKITO != null && MOCKITO.getClassLoader().getDefinedPackage(PROGRESS) != null) {
            hasBegun = true;
        }
        return hasBegun;
    }

    private static @Nullable Class<?> find(String name) {
        try {
            return Class.forName(name, false, MockitoUse.class.getClassLoader());
        } catch (ClassNotFoundException absent) {
            return null;
        }
    }
}
