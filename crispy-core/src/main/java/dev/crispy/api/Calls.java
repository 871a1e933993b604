package dev.crispy.api;

import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A live, immutable selection of calls, past and future: ask it, check it or stub it.
 *
 * <p>Reading a selection is refused when the answer could be wrong: the method is not logged, the spy is stopped, or
 * the log is full.
 *
 * @param <R> the type of the calls' result
 */
public interface Calls<R extends @Nullable Object> extends Stubbing<R> {
    /**
     * Narrows by arguments. Arguments that fit no overload are refused.
     *
     * @param arguments the arguments; give none for exactly no arguments
     * @return a selection with these arguments in place of any earlier ones
     */
    @CheckReturnValue
    Calls<R> with(@Nullable Object @Nullable ... arguments);

    /**
     * Forgets the arguments, such as the placeholders in a lambda.
     *
     * @return a selection of the same methods
     */
    @CheckReturnValue
    Calls<R> withAnyArguments();

    /**
     * Narrows by a condition. A stub or an expectation evaluates it when the call is made, before there is a result.
     * Calls that the condition makes are not logged.
     *
     * @param condition what a call must satisfy
     * @return the narrower selection
     */
    @CheckReturnValue
    Calls<R> where(Predicate<ReceivedMessage> condition);

    /**
     * Narrows to the calls that are in a trace of this test. They are over, so the result cannot be stubbed or expected.
     *
     * @param trace as from {@code CrispyWorld.trace(action)}
     * @return the narrower selection
     */
    @CheckReturnValue
    default Calls<R> within(Trace trace) {
        throw new CrispyException(
                "Cannot narrow by a trace: Crispy did not make this selection. Override within(Trace).");
    }

    /**
     * Narrows to the calls that ran in a {@linkplain ReceivedMessage#transaction() transaction}.
     *
     * <p>Like the next three, it is refused where the answer would prove nothing: outside Spring, under a transaction
     * manager that Crispy cannot observe, and for a call in the test's own {@code @Transactional}.
     *
     * @return the narrower selection
     */
    @CheckReturnValue
    default Calls<R> inTransaction() {
        throw new CrispyException(
                "Cannot narrow by transactions: Crispy did not make this selection. Override inTransaction().");
    }

    /**
     * Narrows to the calls that ran in no transaction. A listener that runs after a commit is outside.
     *
     * @return the narrower selection
     */
    @CheckReturnValue
    default Calls<R> outsideTransaction() {
        throw new CrispyException(
                "Cannot narrow by transactions: Crispy did not make this selection. Override outsideTransaction().");
    }

    /**
     * Narrows to the calls whose transaction has committed. {@link #await(Duration)} then returns once the data can be
     * read. The result cannot be stubbed.
     *
     * @return the narrower selection
     */
    @CheckReturnValue
    default Calls<R> committed() {
        throw new CrispyException(
                "Cannot narrow by transactions: Crispy did not make this selection. Override committed().");
    }

    /**
     * Narrows to the calls whose transaction was rolled back, or failed to commit. The result cannot be stubbed.
     *
     * @return the narrower selection
     */
    @CheckReturnValue
    default Calls<R> rolledBack() {
        throw new CrispyException(
                "Cannot narrow by transactions: Crispy did not make this selection. Override rolledBack().");
    }

    /**
     * Selects what became of these calls' results: one entry for each returned {@code CompletionStage}, or for each
     * subscription to a returned publisher, in order of subscription. An entry finishes when its work does. Its result
     * is the value, or a list of the first 10,000 elements of a {@code Flux}. Reading it never subscribes.
     *
     * <p>A publisher is watched only by a spy that {@linkplain dev.crispy.Crispy#followResults() follows results}.
     *
     * @return a selection that can be checked and awaited, but not stubbed
     */
    @CheckReturnValue
    default Calls<R> outcomes() {
        throw new CrispyException("Cannot select outcomes: Crispy did not make this selection. Override outcomes().");
    }

    /**
     * Counts the selected calls.
     *
     * @return how many the log holds
     */
    int count();

    /**
     * Lists the selected calls.
     *
     * @return an immutable copy, in order of entry
     */
    List<ReceivedMessage> messages();

    /**
     * Finds the earliest selected call, and fails as {@link #verify()} does if there is none.
     *
     * @return that call
     */
    ReceivedMessage first();

    /**
     * Finds the latest selected call, and fails as {@link #verify()} does if there is none.
     *
     * @return that call
     */
    ReceivedMessage last();

    /**
     * Gives an argument of the one selected call, and fails unless there is exactly one.
     *
     * @param <A> its type
     * @param type picks the parameter; refused unless exactly one fits
     * @return the argument, which is {@code null} if the caller passed that
     */
    default <A> A argument(Class<A> type) {
        verify(Times.once());
        return arguments(type).get(0);
    }

    /**
     * Gives an argument of each selected call.
     *
     * @param <A> its type
     * @param type picks the parameter; refused unless exactly one fits
     * @return an immutable list, in order of entry
     */
    default <A> List<A> arguments(Class<A> type) {
        throw new CrispyException(
                "Cannot pick arguments by type: Crispy did not make this selection. Override arguments(Class).");
    }

    /**
     * As {@link #argument(Class)}, for a method with several parameters of one type.
     *
     * @param <A> its type
     * @param index the position among all the arguments, from 0, with varargs spread
     * @param type the type, primitive or not
     * @return the argument, which is {@code null} if the caller passed that
     */
    default <A> A argument(int index, Class<A> type) {
        verify(Times.once());
        return arguments(index, type).get(0);
    }

    /**
     * As {@link #arguments(Class)}, for a method with several parameters of one type.
     *
     * @param <A> its type
     * @param index the position among all the arguments, from 0, with varargs spread
     * @param type the type, primitive or not
     * @return an immutable list, in order of entry
     */
    default <A> List<A> arguments(int index, Class<A> type) {
        throw new CrispyException(
                "Cannot pick arguments by index: Crispy did not make this selection. Override arguments(int, Class).");
    }

    /** Fails unless there was at least one such call. */
    void verify();

    /**
     * Fails unless the log holds that many such calls.
     *
     * @param times how many
     */
    void verify(Times times);

    /**
     * Waits for calls that may be on their way, and then checks as {@link #verify(Times)} does. It fails as soon as there are
     * too many. To wait for a call that should come, {@link #await(Duration)} is quicker.
     *
     * @param duration how long to wait
     * @param times how many, earlier calls included
     */
    default void verifyAfter(Duration duration, Times times) {
        throw new CrispyException(
                "Cannot verify after a wait: Crispy did not make this selection. Override verifyAfter.");
    }

    /**
     * Counts such calls from now on, and checks the count when the test ends.
     *
     * @param times how many
     * @return this selection, so that it can be stubbed too
     */
    Calls<R> expect(Times times);

    /**
     * Waits until one such call has returned or thrown, and fails if none does in time. Earlier calls count.
     *
     * @param timeout the longest wait
     * @return the call
     */
    ReceivedMessage await(Duration timeout);

    /**
     * Waits until several such calls have finished, and fails if too few do in time. Earlier calls count.
     *
     * @param count how many
     * @param timeout the longest wait
     * @return exactly that many calls, in order of entry
     */
    List<ReceivedMessage> await(int count, Duration timeout);
}
