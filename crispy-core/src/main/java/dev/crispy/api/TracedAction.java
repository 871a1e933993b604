package dev.crispy.api;

/** The code whose calls {@code CrispyWorld.trace(action)} gathers. */
@FunctionalInterface
public interface TracedAction {
    /**
     * Runs the code.
     *
     * @throws Throwable anything, which reaches the test as it is
     */
    void run() throws Throwable;
}
