package dev.crispy.internal.call.spy;

/** The place from which a source saw a call. A bean may be seen from several, and only one of them must count. */
public interface CallFilter {
    CallFilter ALL = (settings, call) -> true;

    boolean counts(Settings settings, InterceptedCall call);
}
