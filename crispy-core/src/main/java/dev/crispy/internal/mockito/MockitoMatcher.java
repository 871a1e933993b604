package dev.crispy.internal.mockito;

import dev.crispy.internal.argument.Matcher;
import dev.crispy.internal.guard.UserCode;
import dev.crispy.internal.match.PendingMatcher;
import dev.crispy.internal.text.ValueText;
import dev.crispy.internal.type.EmptyValues;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One of Mockito's matchers or captors, in a selection of Crispy's. */
public final class MockitoMatcher implements Matcher {
    private final Class<?> type;
    private final String description;
    private final Predicate<@Nullable Object> test;
    private final @Nullable Consumer<@Nullable Object> captor;
    private final Set<Object> captured =
            Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>(1)));

    MockitoMatcher(
            Class<?> type,
            String description,
            Predicate<@Nullable Object> test,
            @Nullable Consumer<@Nullable Object> captor) {
        this.type = type;
        this.description = description;
        this.test = test;
        this.captor = captor;
    }

    /** Takes from Mockito those that this thread has made, which leaves Mockito clean. */
    public static List<PendingMatcher> takeAll() {
        List<MockitoMatcher> matchers = MockitoInternals.takeMatchers();
        return matchers.isEmpty()
                ? List.of()
                : matchers.stream()
                        .map(matcher -> new PendingMatcher(matcher, null, true, null))
                        .toList();
    }

    @Override
    public Class<?> type() {
        return type;
    }

    @Override
    public boolean matches(@Nullable Object actual) {
        try {
            return UserCode.call(() -> test.test(actual));
        } catch (AssertionError inAssertArg) {
            return false;
        }
    }

    /** Mockito names the class of a wanted value, which equals may not insist on. */
    @Override
    public boolean mayMatch(Class<?> parameter) {
        return EmptyValues.zeroOf(type) == null || Matcher.super.mayMatch(parameter);
    }

    @Override
    public List<String> explain(@Nullable Object actual) {
        try {
            UserCode.call(() -> test.test(actual));
            return Matcher.super.explain(actual);
        } catch (AssertionError inAssertArg) {
            return List.of(": " + ValueText.paragraph(String.valueOf(inAssertArg.getMessage())));
        }
    }

    @Override
    public void capture(Object call, @Nullable Object actual) {
        if (captor != null && captured.add(call)) {
            captor.accept(actual);
        }
    }

    /** Two that say the same select the same, unless they are the user's own. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other == this
                || (other instanceof MockitoMatcher matcher
                        && description.startsWith("<any")
                        && description.equals(matcher.description));
    }

    @Override
    public int hashCode() {
        return description.hashCode();
    }

    @Override
    public String toString() {
        return description;
    }
}
