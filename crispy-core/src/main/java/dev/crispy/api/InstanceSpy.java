package dev.crispy.api;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One spy for all instances of a type. A construction is logged as {@code "new"}.
 *
 * <p>The methods declared here compare receivers by identity, and each stops the spy until {@link #restart()}.
 *
 * @param <T> the type of the instances
 */
public interface InstanceSpy<T> extends Spy<T> {
    /**
     * As {@link #received}, for one instance. Stops the spy.
     *
     * @param receiver the instance
     * @param method the method's name
     * @param arguments the arguments; give none to accept any
     * @return whether it received at least one such call
     */
    boolean receivedWithReceiver(T receiver, String method, @Nullable Object @Nullable ... arguments);

    /**
     * As {@link #receivedOnce}, for one instance. Stops the spy.
     *
     * @param receiver the instance
     * @param method the method's name
     * @param arguments the arguments; give none to accept any
     * @return whether it received exactly one such call
     */
    boolean receivedOnceWithReceiver(T receiver, String method, @Nullable Object @Nullable ... arguments);

    /**
     * As {@link #countReceived}, for one instance. Stops the spy.
     *
     * @param receiver the instance
     * @param method the method's name
     * @param arguments the arguments; give none to accept any
     * @return how many such calls it received
     */
    int countReceivedWithReceiver(T receiver, String method, @Nullable Object @Nullable ... arguments);

    /**
     * As {@link #receivedMessages}. Stops the spy, so that looking at the receivers adds nothing to the log.
     *
     * @return an immutable copy of the log
     */
    List<ReceivedMessage> receivedMessagesWithReceiver();
}
