package dev.crispy.internal.call.match;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.argument.compare.LikeExample;
import dev.crispy.internal.base.equality.ArgumentView;
import dev.crispy.internal.base.equality.Matcher;
import dev.crispy.internal.base.guard.UserCode;
import dev.crispy.internal.base.kotlin.ValueClass;
import dev.crispy.internal.base.value.Shape;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.EmptyValues;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The matchers of {@code Args}. */
public final class Matchers {
    private Matchers() {}

    public record Anything(Class<?> type) implements Matcher {
        @Override
        public boolean matches(@Nullable Object actual) {
            return true;
        }

        /**
         * An inferred {@code Object[]} fits any parameter, because the compiler infers that type for a single argument
         * of an {@code Object...}.
         */
        @Override
        public boolean mayMatch(Class<?> parameter) {
            return type == Object[].class || Matcher.super.mayMatch(parameter);
        }

        @Override
        public boolean standsForAll(Class<?> varargs) {
            return false;
        }

        @Override
        public ArgumentView view() {
            return ArgumentView.IDENTITY;
        }

        @Override
        public String toString() {
            return "any()";
        }
    }

    public record InstanceOf(Class<?> type) implements Matcher {
        @Override
        public boolean matches(@Nullable Object actual) {
            return actual != null && (type.isInstance(actual) || isAnyArray(actual.getClass()));
        }

        @Override
        public boolean mayMatch(Class<?> parameter) {
            return isAnyArray(parameter) || Matcher.super.mayMatch(parameter);
        }

        @Override
        public ArgumentView view() {
            return ArgumentView.IDENTITY;
        }

        @Override
        public String toString() {
            return "any(" + ValueText.nameOf(type) + ")";
        }

        /** {@code Object[]} stands for any array here, because varargs may be of a primitive type. */
        private boolean isAnyArray(Class<?> other) {
            return type == Object[].class && other.isArray();
        }
    }

    public static final class Same implements Matcher {
        private final @Nullable Object value;

        public Same(@Nullable Object value) {
            this.value = value;
        }

        @Override
        public Class<?> type() {
            return value == null ? Object.class : value.getClass();
        }

        @Override
        public ArgumentView view() {
            return ArgumentView.IDENTITY;
        }

        /** Compares by identity, except for primitives and value classes, which are boxed anew for each call. */
        @Override
        public boolean matches(@Nullable Object actual) {
            return actual == value
                    || (value != null
                            && (EmptyValues.zeroOf(type()) != null || ValueClass.of(type()) != null)
                            && value.equals(actual));
        }

        @Override
        public List<String> explain(@Nullable Object actual) {
            return List.of(": expected " + ValueText.of(this) + " but was another object, " + ValueText.of(actual));
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Same same && same.value == value;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(value);
        }

        @Override
        public String toString() {
            return "same(" + ValueText.of(value) + ")";
        }
    }

    public record Like(LikeExample likeness) implements Matcher {
        /**
         * The example's class where only that class can match. A collection can be like one of another class, and a
         * leaf like anything that it equals, so those give {@code Object}.
         */
        @Override
        public Class<?> type() {
            Object example = likeness.example();
            return example != null
                            && (example.getClass().isArray()
                                    || (Shape.of(example).kind() == Shape.Kind.DATA && !(example instanceof Map.Entry)))
                    ? example.getClass()
                    : Object.class;
        }

        @Override
        public boolean matches(@Nullable Object actual) {
            return likeness.holdsFor(actual);
        }

        @Override
        public List<String> explain(@Nullable Object actual) {
            return likeness.differencesTo(actual).lines();
        }

        @Override
        public double distanceTo(@Nullable Object actual) {
            return likeness.differencesTo(actual).distance();
        }

        @Override
        public String toString() {
            return likeness.toString();
        }
    }

    /**
     * A matcher made from a lambda. The check returns null if the value matches, and otherwise an explanation, which
     * may be empty.
     */
    public record Condition(String name, Class<?> type, Function<Object, @Nullable String> check) implements Matcher {
        @SuppressWarnings("unchecked")
        public static Condition testing(Class<?> type, Predicate<?> condition) {
            return new Condition("that", type, value -> ((Predicate<Object>) condition).test(value) ? null : "");
        }

        @SuppressWarnings("unchecked")
        public static Condition asserting(Class<?> type, Consumer<?> assertions) {
            return new Condition("satisfying", type, value -> {
                try {
                    ((Consumer<Object>) assertions).accept(value);
                    return null;
                } catch (AssertionError failure) {
                    return Objects.requireNonNullElse(failure.getMessage(), "");
                }
            });
        }

        /**
         * The same condition for any type. As the only argument of an {@code Object...}, a lambda is inferred to take
         * an {@code Object[]}, which its author rarely meant.
         */
        public Condition withoutInferredType() {
            return new Condition(name, Object.class, value -> {
                try {
                    return check.apply(value);
                } catch (ClassCastException e) {
                    throw new CrispyException(
                            "Cannot use " + this + " on " + ValueText.of(value)
                                    + ": as the only argument, the compiler has typed its lambda for an Object[]. Give the type, as in "
                                    + name + "((" + ValueText.nameOf(value.getClass()) + " value) -> ...).",
                            e);
                }
            });
        }

        @Override
        public boolean matches(@Nullable Object actual) {
            return obstacleTo(actual) == null;
        }

        @Override
        public List<String> explain(@Nullable Object actual) {
            String obstacle = obstacleTo(actual);
            return obstacle == null || obstacle.isBlank()
                    ? Matcher.super.explain(actual)
                    : List.of(": " + ValueText.paragraph(obstacle));
        }

        @Override
        public String toString() {
            return name + "(...)";
        }

        private @Nullable String obstacleTo(@Nullable Object actual) {
            return actual != null && type.isInstance(actual) ? UserCode.call(() -> check.apply(actual)) : "";
        }
    }
}
