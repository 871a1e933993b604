package dev.crispy.internal.base.value;

/** Tells the user of something that is probably a mistake, but must not fail a test. */
public final class Warnings {
    private Warnings() {}

    public static void log(String message) {
        System.getLogger("dev.crispy").log(System.Logger.Level.WARNING, message);
    }
}
