package dev.crispy.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import javax.management.JMException;
import javax.management.ObjectName;

/** For the tests that are about compiled code, or need it for a long loop. The build runs those that have {@link #TAG} with the optimizing compiler. */
public final class Jit {
    public static final String TAG = "jit";

    private Jit() {}

    /** Repeats the work until the optimizing compiler has compiled the method, and fails if it never does. */
    public static void optimize(Class<?> type, String method, Runnable work) {
        long limit = System.nanoTime() + Duration.ofSeconds(60).toNanos();
        // Each line has an id, the tier, 0 for code that is in use, and the method.
        String optimized = " 4 0 " + type.getName() + "." + method + "(";
        do {
            assertThat(limit - System.nanoTime())
                    .as("The wait for%s...)", optimized)
                    .isPositive();
            work.run();
        } while (!compiledMethods().contains(optimized));
    }

    private static String compiledMethods() {
        try {
            return (String) ManagementFactory.getPlatformMBeanServer()
                    .invoke(
                            new ObjectName("com.sun.management:type=DiagnosticCommand"),
                            "compilerCodelist",
                            null,
                            null);
        } catch (JMException e) {
            throw new IllegalStateException("This JVM does not list its compiled methods.", e);
        }
    }
}
