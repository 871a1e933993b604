package dev.crispy.internal.world;

import dev.crispy.internal.log.Callers;
import java.lang.StackWalker.StackFrame;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** Decides how long a new spy or stub lasts, by looking at who is making it. */
public final class Owners {
    /** Recognizes a frame under which things are made for another world than the running test. */
    public interface Rule {
        @Nullable
        World ownerUnder(StackFrame frame);
    }

    private static final List<Rule> RULES = new CopyOnWriteArrayList<>();
    private static final ThreadLocal<World> UNCLAIMED = new ThreadLocal<>();
    private static volatile boolean doWorldsEnd;

    private Owners() {}

    public static void add(Rule rule) {
        RULES.add(rule);
        doWorldsEnd = true;
    }

    /** While no world ever ends, every spy stays attached whoever made it, and the stack need not be read. */
    public static World ofSpy() {
        return doWorldsEnd ? ofStub() : Worlds.JVM;
    }

    public static World ofStub() {
        return Objects.requireNonNullElseGet(beyondTests(), Worlds::current);
    }

    /** The owner if this thread is initializing a class, a bean or a test instance; otherwise null. */
    public static @Nullable World beyondTests() {
        return Callers.WALKER
                .walk(frames ->
                        frames.map(Owners::ownerUnder).filter(Objects::nonNull).findFirst())
                .orElse(null);
    }

    /** Gives what this thread's last test instance made to the world that has now opened for it. */
    static void settle(World owner) {
        doWorldsEnd |= owner != Worlds.JVM;
        World unclaimed = UNCLAIMED.get();
        if (unclaimed != null) {
            UNCLAIMED.remove();
            unclaimed.bequeathTo(owner);
        }
    }

    private static @Nullable World ownerUnder(StackFrame frame) {
        String method = frame.getMethodName();
        if (method.equals("<clinit>")) {
            return World.FOREVER;
        }
        if (method.equals("newInstance") && frame.getClassName().startsWith("org.junit.platform.commons.")) {
            return ofTestInstance();
        }
        for (Rule rule : RULES) {
            World owner = rule.ownerUnder(frame);
            if (owner != null) {
                return owner;
            }
        }
        return null;
    }

    /** Spring's listener hears of a test instance only after its field initializers have run. */
    private static World ofTestInstance() {
        World own = Worlds.ofThread();
        if (own != null && own.isTest()) {
            return own;
        }
        if (UNCLAIMED.get() == null) {
            UNCLAIMED.set(new World(World.Kind.UNCLAIMED, null, null));
        }
        return UNCLAIMED.get();
    }
}
