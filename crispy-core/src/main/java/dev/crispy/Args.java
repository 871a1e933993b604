package dev.crispy;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.argument.compare.LikeExample;
import dev.crispy.internal.base.equality.Widening;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.match.Matchers;
import dev.crispy.internal.jvm.type.Require;
import dev.crispy.internal.query.SpyViews;
import dev.crispy.internal.query.bind.PendingMatchers;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Matchers, to write in place of an argument in {@code on}, {@code when}, {@code with} and the {@code received} family.
 * They mix with plain values and fit primitives. Mockito's matchers and captors work in the same places.
 *
 * <pre>{@code
 * spy(gateway).when(g -> g.charge("card-7", that(cents -> cents > 1000))).raises(new Declined());
 * }</pre>
 *
 * <p>A matcher returns a placeholder, which Crispy finds among the arguments. So it must be a whole argument. Where a
 * plain value cannot be told from a placeholder, as from Mockito's {@code null}, it is refused: write it with {@link
 * #eq}. A matcher that is passed anywhere else fails the next check or stub, or the test.
 */
@SuppressWarnings({"TypeParameterUnusedInFormals", "varargs"})
public final class Args {
    private Args() {}

    /**
     * Matches anything, {@code null} too. Among varargs it stands for one of them.
     *
     * @param <T> the type of the parameter
     * @param reified leave it out; the empty array carries the type
     * @return a placeholder
     */
    @SafeVarargs
    public static <T> T any(T... reified) {
        return ReentryGuard.call(
                () -> PendingMatchers.ofThisThread().add(new Matchers.Anything(typeOf(reified, "any"))));
    }

    /**
     * Matches an instance of a type. {@code any(Object[].class)} stands for all the varargs.
     *
     * @param <T> the type
     * @param type the type, primitive or not
     * @return a placeholder
     */
    public static <T> T any(Class<T> type) {
        return ReentryGuard.call(() -> PendingMatchers.ofThisThread()
                .add(new Matchers.InstanceOf(Widening.boxed(Require.notNull(type, "the type")))));
    }

    /**
     * Matches as the plain value does. It is needed only to tell that value from another matcher's placeholder.
     *
     * @param <T> the type of the parameter
     * @param value the value
     * @return the value
     */
    public static <T extends @Nullable Object> T eq(T value) {
        ReentryGuard.run(() -> PendingMatchers.ofThisThread().add(null, value));
        return value;
    }

    /**
     * Matches that very object.
     *
     * @param <T> the type of the parameter
     * @param value the object
     * @return the object
     */
    public static <T extends @Nullable Object> T same(T value) {
        ReentryGuard.run(() -> PendingMatchers.ofThisThread().add(new Matchers.Same(value), value));
        return value;
    }

    /**
     * Matches an object of the same class field by field, at any depth and whatever its {@code equals} says. Cycles are
     * fine, and transient fields do not count. Where the answer depends on something lazy, on a resource or on more than
     * 500,000 objects, it is refused.
     *
     * @param <T> the type of the parameter
     * @param value the example
     * @param ignoredFields paths such as {@code "id"} or {@code "lines.id"}; a name that the example itself does not
     *     have is ignored wherever it is found
     * @return the example
     */
    public static <T extends @Nullable Object> T like(T value, String... ignoredFields) {
        ReentryGuard.run(() -> PendingMatchers.ofThisThread()
                .add(
                        new Matchers.Like(new LikeExample(
                                value,
                                List.of(Require.notNull(ignoredFields, "the ignored fields")),
                                SpyViews::isDoubleOrMock)),
                        value));
        return value;
    }

    /**
     * Matches what meets a condition. The condition is given neither {@code null} nor a value of another type.
     *
     * @param <T> the type of the parameter
     * @param condition the condition
     * @param reified leave it out; the empty array carries the type
     * @return a placeholder
     */
    @SafeVarargs
    public static <T> T that(Predicate<? super T> condition, T... reified) {
        return ReentryGuard.call(() -> PendingMatchers.ofThisThread()
                .add(Matchers.Condition.testing(typeOf(reified, "that"), Require.notNull(condition, "the condition"))));
    }

    /**
     * Matches what passes some assertions. A failed check shows the assertion's own message.
     *
     * @param <T> the type of the parameter
     * @param assertions they are given neither {@code null} nor a value of another type
     * @param reified leave it out; the empty array carries the type
     * @return a placeholder
     */
    @SafeVarargs
    public static <T> T satisfying(Consumer<? super T> assertions, T... reified) {
        return ReentryGuard.call(() -> PendingMatchers.ofThisThread()
                .add(Matchers.Condition.asserting(
                        typeOf(reified, "satisfying"), Require.notNull(assertions, "the assertions"))));
    }

    private static Class<?> typeOf(Object @Nullable [] reified, String matcher) {
        if (reified == null || reified.length > 0) {
            throw new CrispyException("Cannot pass values to " + matcher
                    + "(...): its varargs only carry the type. Leave them out; a plain value needs no matcher.");
        }
        return reified.getClass().getComponentType();
    }
}
