package dev.crispy.api;

import dev.crispy.internal.base.equality.Widening;
import dev.crispy.internal.base.value.ValueText;
import java.lang.reflect.Executable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One call in a spy's log. Messages are equal when their method names and arguments match. */
public interface ReceivedMessage {
    /**
     * Makes a message to compare with, as in {@code assertThat(log).contains(ReceivedMessage.of("add", "tea", 2))}.
     * It has a name and arguments only, and refuses questions about the rest.
     *
     * @param methodName the method's name
     * @param arguments exactly the arguments
     * @return the message
     */
    static ReceivedMessage of(String methodName, @Nullable Object @Nullable ... arguments) {
        return new WantedMessage(methodName, arguments);
    }

    /**
     * Names the spy that has logged the call.
     *
     * @return its name as in the trace, such as {@code "paymentGateway"}
     */
    default String spyName() {
        throw new CrispyException("Cannot name the spy: Crispy did not make this message. Override spyName().");
    }

    /**
     * Finds the call that made this one.
     *
     * @return the nearest logged call that was running on the same thread, whichever spy has logged it
     */
    default Optional<ReceivedMessage> parent() {
        throw new CrispyException("Cannot find the parent: Crispy did not make this message. Override parent().");
    }

    /**
     * Names the method.
     *
     * @return its name, or {@code "new"} for a constructor
     */
    String methodName();

    /**
     * Lists the arguments. They are kept by reference unless the spy takes snapshots.
     *
     * @return an immutable list, with varargs spread as the caller wrote them
     */
    List<@Nullable Object> arguments();

    /**
     * Gives one argument.
     *
     * @param index from 0, into {@link #arguments()}
     * @return the argument
     */
    default @Nullable Object argument(int index) {
        List<@Nullable Object> arguments = arguments();
        if (index < 0 || index >= arguments.size()) {
            throw new CrispyException("Cannot read the argument at index " + index + " of " + this + ": it has "
                    + arguments.size() + ", counted from 0.");
        }
        return arguments.get(index);
    }

    /**
     * Gives one argument as a type.
     *
     * @param <A> that type
     * @param index from 0, into {@link #arguments()}
     * @param type the type, primitive or not
     * @return the argument
     */
    default <A> @Nullable A argument(int index, Class<A> type) {
        return as(type, argument(index), "the argument at index " + index);
    }

    /**
     * Gives the object that was called.
     *
     * @return the object; the class for a static method; {@code null} for a construction that did not get that far
     */
    @Nullable
    Object receiver();

    /**
     * Gives the overload that was called.
     *
     * @return the method or constructor
     */
    Executable method();

    /**
     * Finds the callback among the arguments.
     *
     * @return the last argument whose parameter is a functional interface
     */
    Optional<Object> block();

    /**
     * Tells whether the call is over.
     *
     * @return whether it has returned or thrown
     */
    boolean isFinished();

    /**
     * Gives what the call returned.
     *
     * @return the result; {@code null} if the method is {@code void}, threw or has not finished
     */
    @Nullable
    Object result();

    /**
     * Gives what the call returned, as a type.
     *
     * @param <R> that type
     * @param type the type, primitive or not
     * @return as {@link #result()}
     */
    default <R> @Nullable R result(Class<R> type) {
        return as(type, result(), "the result");
    }

    /**
     * Gives what the call threw.
     *
     * @return the very exception that reached the caller
     */
    Optional<Throwable> thrown();

    /**
     * Tells whether an {@linkplain Calls#outcomes() outcome} ended by cancellation.
     *
     * @return whether its future or its subscription was cancelled before it completed; a call itself gives {@code false} and a warning, or is refused if one of its outcomes was cancelled
     */
    default boolean wasCancelled() {
        return false;
    }

    /**
     * Tells who answered.
     *
     * @return whether a stub did
     */
    boolean wasStubbed();

    /**
     * Tells where the call ran.
     *
     * @return its thread
     */
    Thread thread();

    /**
     * Finds the Spring transaction that the called method's own code ran in. For a repository, or a spy outside the
     * advice, that may be one which the advice began.
     *
     * @return the transaction; empty if there was none, as always outside Spring. Refused if Crispy could not observe it.
     */
    default Optional<Transaction> transaction() {
        throw new CrispyException(
                "Cannot find the transaction: Crispy did not make this message. Override transaction().");
    }

    /**
     * Tells where the call came from.
     *
     * @return the calling line, for the first 100 calls of a spy in a test, or for all with {@code allCallers()}
     */
    Optional<StackTraceElement> caller();

    @SuppressWarnings("unchecked")
    private <V> @Nullable V as(Class<V> type, @Nullable Object value, String what) {
        if (value != null && !Widening.fits(value, type)) {
            throw new CrispyException("Cannot read " + what + " of " + this + " as " + type.getSimpleName()
                    + ": it is of type " + ValueText.nameOf(value.getClass()) + ". Ask for that type.");
        }
        return (V) Widening.convert(value, type);
    }
}
