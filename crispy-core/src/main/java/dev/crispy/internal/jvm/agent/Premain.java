package dev.crispy.internal.jvm.agent;

import java.lang.instrument.Instrumentation;
import org.jspecify.annotations.Nullable;

/** The entry point of {@code -javaagent:crispy-core.jar}. It runs before the class path is complete, so it only keeps what it is given. */
public final class Premain {
    private static volatile @Nullable Instrumentation instrumentation;

    private Premain() {}

    public static void premain(@Nullable String options, Instrumentation given) {
        instrumentation = given;
    }

    public static @Nullable Instrumentation getInstrumentation() {
        return instrumentation;
    }
}
