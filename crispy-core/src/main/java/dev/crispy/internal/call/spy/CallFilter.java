package dev.crispy.internal.call.spy;

/**
 * Decides whether a call counts at the point where it was intercepted. A bean's call may pass several such points, such
 * as its proxy and its woven class, and must be logged at only one.
 */
public interface CallFilter {
    CallFilter ALL = (settings, call) -> true;

    boolean counts(Settings settings, InterceptedCall call);
}
