package dev.crispy.internal.spy;

import dev.crispy.internal.stub.Reply;
import dev.crispy.internal.value.Silence;
import java.lang.reflect.Executable;
import org.jspecify.annotations.Nullable;

/** What Crispy knows about one thread. Only that thread touches it. */
public final class Strand {
    /** While a lambda describes a call, this reply answers the target's calls in place of anything else. */
    public record Rehearsal(SpyTarget target, Reply reply) {}

    /** A woven method that is about to be entered again, to run its real body. */
    public record Reentry(Object receiver, Executable code) {}

    private static final ThreadLocal<Strand> OF_THREAD = new ThreadLocal<>();

    public final Silence silence = Silence.ofThisThread();

    /** The innermost call that is running on a spied target. */
    public @Nullable Activation current;

    public @Nullable Rehearsal rehearsal;

    public @Nullable Reentry reentry;

    /** The class whose constructor a woven constructor is about to call on the same object. */
    public @Nullable String chainedConstructor;

    private Strand() {}

    public static Strand ofThisThread() {
        Strand strand = OF_THREAD.get();
        if (strand == null) {
            strand = new Strand();
            OF_THREAD.set(strand);
        }
        return strand;
    }
}
