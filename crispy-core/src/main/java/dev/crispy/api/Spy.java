package dev.crispy.api;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The log of the calls that one target received, and the way to stub it.
 *
 * <pre>{@code
 * spyInto(cart);
 * cart.add("tea", 2);
 * spy(cart).received("add", "tea", 2); // true
 * spy(cart).on(c -> c.add("tea", 2)).verify(once());
 * }</pre>
 *
 * <p>Arguments compare by {@code equals}, arrays by content and whole numbers by value; {@code Args} has the matchers. No method here runs the
 * target. A spy may be used from any thread.
 *
 * @param <T> the type of the target
 */
public interface Spy<T> {
    /**
     * Tells whether the log holds such a call. An unknown or excepted name gives {@code false} and a warning, or a
     * {@link CrispyException} with {@code crispy.strict=true}.
     *
     * @param method the method's name
     * @param arguments the arguments; give none to accept any
     * @return whether there was at least one such call
     */
    boolean received(String method, @Nullable Object @Nullable ... arguments);

    /**
     * Tells whether the log holds exactly one such call, by the rules of {@link #received}.
     *
     * @param method the method's name
     * @param arguments the arguments; give none to accept any
     * @return whether there was exactly one such call
     */
    boolean receivedOnce(String method, @Nullable Object @Nullable ... arguments);

    /**
     * Counts such calls, by the rules of {@link #received}.
     *
     * @param method the method's name
     * @param arguments the arguments; give none to accept any
     * @return how many there were
     */
    int countReceived(String method, @Nullable Object @Nullable ... arguments);

    /**
     * Reads the log.
     *
     * @return an immutable copy, in order of entry
     */
    List<ReceivedMessage> receivedMessages();

    /**
     * Makes a method return a value without running. Of several overloads, those that can return the value are
     * stubbed; a value that fits none is refused.
     *
     * @param method the method's name, or a chain such as {@code "address.city.name"}
     * @param value what to return; {@code null} for a {@code void} method
     * @return this spy
     */
    Spy<T> stub(String method, @Nullable Object value);

    /**
     * Stubs several methods at once. If one is refused, none is stubbed.
     *
     * @param values the value for each method name or chain
     * @return this spy
     */
    Spy<T> stub(Map<String, ?> values);

    /**
     * Removes a method's stubs. A stub that outlives the test is only suspended until the test ends.
     *
     * @param method the method's name, or a chain
     * @return this spy
     */
    Spy<T> unstub(String method);

    /** Stops logging. Stubs still answer. */
    void stop();

    /** Resumes logging, and keeps the log so far. */
    void restart();

    /**
     * Selects by name.
     *
     * @param method the method's name, or a chain
     * @return the calls to every overload, with any arguments
     */
    @CheckReturnValue
    Calls<Object> on(String method);

    /**
     * Selects by example. The lambda runs against a stand-in, and runs again for each further link of a chain.
     *
     * @param call makes one call, or one chain of calls, on its parameter
     * @return the calls to that method with those arguments
     */
    @CheckReturnValue
    Calls<Object> on(CallPattern<T> call);

    /**
     * Selects as {@link #on(CallPattern)} does, and lets the compiler check stubbed values.
     *
     * @param <R> the type of the result
     * @param call makes one call, or one chain of calls, on its parameter
     * @return the calls to that method with those arguments
     */
    @CheckReturnValue
    <R extends @Nullable Object> Calls<R> when(QueryPattern<T, R> call);

    /**
     * Selects everything.
     *
     * @return the calls to any method
     */
    @CheckReturnValue
    Calls<Object> onAnyMethod();
}
