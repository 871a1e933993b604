package dev.crispy.internal.mockito;

import dev.crispy.internal.base.equality.ArgumentView;
import dev.crispy.internal.base.equality.Matcher;
import dev.crispy.internal.base.guard.UserCode;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.EmptyValues;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mockito.ArgumentMatcher;
import org.mockito.internal.matchers.CapturesArguments;

/** One of Mockito's matchers or captors, in a selection of Crispy's. */
public final class MockitoMatcher implements Matcher {
    private final ArgumentMatcher<@Nullable Object> matcher;
    private final MatcherConstraints constraints;
    private final Class<?> accepted;
    private final Set<Object> captured =
            Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>(1)));

    MockitoMatcher(ArgumentMatcher<@Nullable Object> matcher) {
        this.matcher = matcher;
        this.constraints = new MatcherConstraints(matcher);
        this.accepted = MatcherConstraints.acceptedBy(matcher);
    }

    /**
     * True if the value could be what this matcher's factory method returned. That is normally null or an empty value,
     * but Kotlin's helpers return the expected value itself, since they may not return null.
     */
    public boolean mayHaveReturned(@Nullable Object value) {
        if (value == null || EmptyValues.isEmpty(value)) {
            // The compiler may have widened a number.
            boolean isNumber =
                    value instanceof Number && (type() == Character.class || Number.class.isAssignableFrom(type()));
            return value == null || isNumber || Matcher.areRelated(type(), value.getClass());
        }
        return view() != ArgumentView.STATE && matches(value) && constraints.isSimple();
    }

    @Override
    public Class<?> type() {
        return constraints.type();
    }

    @Override
    public boolean mayMatch(Class<?> parameter) {
        return constraints.allow(parameter);
    }

    @Override
    public ArgumentView view() {
        return constraints.view();
    }

    @Override
    public boolean matches(@Nullable Object actual) {
        try {
            return test(actual);
        } catch (AssertionError inAssertArg) {
            return false;
        }
    }

    @Override
    public List<String> explain(@Nullable Object actual) {
        try {
            test(actual);
            return Matcher.super.explain(actual);
        } catch (AssertionError inAssertArg) {
            return List.of(": " + ValueText.paragraph(String.valueOf(inAssertArg.getMessage())));
        }
    }

    @Override
    public void capture(Object call, Supplier<@Nullable Object> actual) {
        if (matcher instanceof CapturesArguments captor && captured.add(call)) {
            captor.captureFrom(actual.get());
        }
    }

    /** Two of Mockito's built-in matchers are equal if they are of one kind and expect the same value. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other == this || (other instanceof MockitoMatcher that && constraints.areSameAs(that.constraints));
    }

    @Override
    public int hashCode() {
        return matcher.getClass().hashCode();
    }

    @Override
    public String toString() {
        String text = String.valueOf(UserCode.call(matcher::toString));
        return text.startsWith(matcher.getClass().getName() + "@") ? "argThat(...)" : text;
    }

    private boolean test(@Nullable Object actual) {
        return (actual == null || accepted.isInstance(actual)) && UserCode.call(() -> matcher.matches(actual));
    }
}
