package dev.crispy.internal.call.log;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.equality.ArgumentView;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.type.Signature;
import java.lang.ref.WeakReference;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.LinkedList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A call to a Mockito mock whose spy no test has asked for. It keeps its values only as long as someone else does, as
 * Mockito does with the arguments until the mock is reset. Small values such as numbers and short texts are always kept.
 */
public final class WeakCall extends Call {
    private static final int LONGEST_KEPT_TEXT = 1_000;

    private static final class Value extends WeakReference<Object> {
        @SuppressWarnings("UnusedVariable") // It only keeps the referent alive.
        volatile @Nullable Object pinned;

        Value(Object referent) {
            super(referent);
        }
    }

    private final @Nullable Object receiver;
    private final @Nullable Object[] arguments;
    private volatile boolean isPinned;

    public WeakCall(
            Signature signature,
            @Nullable Object receiver,
            @Nullable Object[] arguments,
            @Nullable Call parent,
            int sequence) {
        super(signature, null, new Object[0], parent, sequence);
        this.receiver = receiver == null ? null : new Value(receiver);
        this.arguments = new Object[arguments.length];
        Arrays.setAll(this.arguments, i -> weakly(arguments[i]));
    }

    /** Keeps from now on whatever is still there. */
    void pin() {
        isPinned = true;
        Stream.concat(Stream.of(receiver, isFinished() ? super.result() : null), Arrays.stream(arguments))
                .forEach(each -> {
                    if (each instanceof Value value) {
                        value.pinned = value.get();
                    }
                });
    }

    @Override
    void finish(@Nullable Object outcome, boolean threw) {
        super.finish(threw || isPinned || outcome instanceof FollowedResult ? outcome : weakly(outcome), threw);
    }

    @Override
    public @Nullable Object receiver() {
        return receiver instanceof Value value ? value.get() : null;
    }

    @Override
    public @Nullable Object[] parameters(ArgumentView view) {
        @Nullable Object[] values = new Object[arguments.length];
        Arrays.setAll(values, i -> read(arguments[i], "an argument"));
        return values;
    }

    @Override
    public @Nullable Object result() {
        return read(super.result(), "the result");
    }

    @Override
    public String describeResult() {
        return super.result() instanceof Value value && value.get() == null
                ? "(no longer kept)"
                : super.describeResult();
    }

    private @Nullable Object read(@Nullable Object kept, String role) {
        Object value = kept instanceof Value weak ? weak.get() : kept;
        if (value == null && kept != null) {
            throw new CrispyException(
                    "Cannot read " + role + " of " + spyName() + "." + methodName()
                            + "(...): nothing else used it any more, so it was garbage collected. Call spy(mock) before the calls to keep their values.");
        }
        return value;
    }

    private static @Nullable Object weakly(@Nullable Object value) {
        return value == null || isSmall(value) ? value : new Value(value);
    }

    /** The empty {@code LinkedList} is Mockito's default answer for a list, made anew for each call. */
    private static boolean isSmall(Object value) {
        return value instanceof String text
                ? text.length() <= LONGEST_KEPT_TEXT
                : ClassOrigins.isJdk(value.getClass())
                        && (value instanceof Number
                                || value instanceof Character
                                || value instanceof Temporal
                                || value instanceof UUID
                                || (value.getClass() == LinkedList.class && ((List<?>) value).isEmpty()));
    }
}
