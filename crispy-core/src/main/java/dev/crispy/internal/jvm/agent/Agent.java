package dev.crispy.internal.jvm.agent;

import dev.crispy.api.CrispyException;
import java.lang.instrument.Instrumentation;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.List;
import net.bytebuddy.agent.ByteBuddyAgent;
import org.jspecify.annotations.Nullable;

/** Obtains the JVM's {@link Instrumentation}: from an agent that is there already, or by attaching one. */
public final class Agent {
    /**
     * The agents that Crispy can reuse, in the order in which Mockito tries them. Crispy must use the same agent as
     * Mockito, so that it can register its transformer after Mockito's.
     */
    private static final List<String> KNOWN_AGENTS =
            List.of("org.mockito.internal.PremainAttach", "net.bytebuddy.agent.Installer", Premain.class.getName());

    private static volatile @Nullable Instrumentation instrumentation;
    private static volatile @Nullable Throwable attachFailure;
    private static volatile @Nullable Boolean mayAttach;

    private Agent() {}

    /** True if an agent is present or could be attached. This neither attaches one nor waits for one. */
    public static boolean isWithinReach() {
        return instrumentation != null || (attachFailure == null && mayAttach()) || present() != null;
    }

    /**
     * Tries to attach the agent, and returns whether there is one. It runs in the background, so it does not record a
     * failure: the answer of {@link #isWithinReach} would then depend on timing.
     */
    public static boolean tryAhead() {
        try {
            return present() != null || (mayAttach() && ByteBuddyAgent.install() != null);
        } catch (RuntimeException | LinkageError foundAgainLater) {
            return false;
        }
    }

    private static boolean mayAttach() {
        Boolean known = mayAttach;
        if (known == null) {
            List<String> flags = ManagementFactory.getRuntimeMXBean().getInputArguments();
            known = ModuleLayer.boot().findModule("jdk.attach").isPresent()
                    && !flags.contains("-XX:+DisableAttachMechanism")
                    && !flags.contains("-XX:-EnableDynamicAgentLoading");
            mayAttach = known;
        }
        return known;
    }

    @SuppressWarnings("StaticAssignmentOfThrowable") // Attaching starts a process, so a failure is not tried again.
    static synchronized Instrumentation instrumentation() {
        if (instrumentation == null) {
            instrumentation = present();
        }
        if (instrumentation == null && attachFailure == null) {
            try {
                instrumentation = ByteBuddyAgent.install();
            } catch (RuntimeException | LinkageError e) {
                attachFailure = e;
            }
        }
        if (instrumentation == null) {
            throw new CrispyException(
                    "Cannot spy in place: that needs an agent, and this JVM does not let Crispy attach one."
                            + " Start the test JVM with " + flag(),
                    attachFailure);
        }
        return instrumentation;
    }

    /**
     * The instrumentation of an agent that is running already, or null. Agents are loaded by the system class loader,
     * which need not be the loader of this class.
     */
    static @Nullable Instrumentation present() {
        for (String agent : KNOWN_AGENTS) {
            try {
                Object found = Class.forName(agent, true, ClassLoader.getSystemClassLoader())
                        .getMethod("getInstrumentation")
                        .invoke(null);
                if (found instanceof Instrumentation given && given.isRetransformClassesSupported()) {
                    return given;
                }
            } catch (ReflectiveOperationException | LinkageError notStarted) {
                // This one is not on the class path, or was not given to the JVM.
            }
        }
        return null;
    }

    /** The JVM option that starts the agent. */
    public static String flag() {
        return "-javaagent:" + coreJar();
    }

    private static String coreJar() {
        CodeSource source = Agent.class.getProtectionDomain().getCodeSource();
        String location = source == null ? "" : String.valueOf(source.getLocation());
        return location.startsWith("file:") && location.endsWith(".jar")
                ? Path.of(URI.create(location)).toString()
                : "/path/to/crispy-core.jar";
    }
}
