package dev.crispy.api;

import org.jspecify.annotations.Nullable;

/**
 * The call that an {@link Answer} is answering.
 *
 * @param <R> the type of the result
 */
public interface Invocation<R extends @Nullable Object> {
    /**
     * Gives the call as the log has it.
     *
     * @return the message, not yet finished
     */
    ReceivedMessage message();

    /**
     * Gives the caller's own argument, never a snapshot.
     *
     * @param index from 0, with varargs spread
     * @return the argument
     */
    @Nullable
    Object argument(int index);

    /**
     * Gives the caller's own argument as a type.
     *
     * @param <A> that type
     * @param index from 0, with varargs spread
     * @param type the type, primitive or not
     * @return the argument
     */
    <A> @Nullable A argument(int index, Class<A> type);

    /**
     * Runs the real method with the caller's arguments. This adds no entry to the log.
     *
     * @return its result
     * @throws Throwable what it throws
     */
    @Nullable
    R callOriginal() throws Throwable;

    /**
     * Runs the real method with other arguments. This adds no entry to the log.
     *
     * @param arguments the arguments
     * @return its result
     * @throws Throwable what it throws
     */
    @Nullable
    R callOriginal(@Nullable Object @Nullable ... arguments) throws Throwable;

    /**
     * Calls the {@linkplain ReceivedMessage#block() block}.
     *
     * @param arguments what to pass to it
     * @return its result
     * @throws Throwable what it throws
     */
    @Nullable
    Object callBlock(@Nullable Object @Nullable ... arguments) throws Throwable;
}
