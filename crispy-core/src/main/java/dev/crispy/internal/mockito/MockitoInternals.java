package dev.crispy.internal.mockito;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.argument.Widening;
import dev.crispy.internal.guard.UserCode;
import dev.crispy.internal.text.ValueText;
import dev.crispy.internal.type.Types;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mockito.ArgumentMatcher;
import org.mockito.internal.debugging.Localized;
import org.mockito.internal.invocation.TypeSafeMatching;
import org.mockito.internal.matchers.CapturesArguments;
import org.mockito.internal.matchers.LocalizedMatcher;
import org.mockito.internal.progress.ArgumentMatcherStorageImpl;
import org.mockito.internal.progress.MockingProgress;
import org.mockito.internal.progress.MockingProgressImpl;
import org.mockito.internal.progress.ThreadSafeMockingProgress;
import org.mockito.internal.stubbing.OngoingStubbingImpl;
import org.mockito.internal.util.MockUtil;
import org.mockito.internal.verification.MockAwareVerificationMode;
import org.mockito.stubbing.Answer;
import org.mockito.stubbing.OngoingStubbing;

/** The one place that uses what Mockito does not publish. Mockito may be absent. */
public final class MockitoInternals {

    private MockitoInternals() {}

    /** Whether the object is a mock or a spy, or a class whose statics this thread has mocked. */
    public static boolean isMock(Object object) {
        return MockitoUse.hasBegun() && reading(() -> MockUtil.isMock(object));
    }

    /** Whether the mock's next call only names a method, for {@code verify} or for {@code doReturn(...).when}. */
    public static boolean isNamingAMethodOf(Object mock) {
        return reading(() -> Progress.isNamingAMethodOf(mock));
    }

    /** Runs the action if the call that the mock has just received turns out to be the one in a {@code when(...)}. */
    public static void ifStubbed(Object mock, Runnable action) {
        reading(() -> Progress.ifStubbed(mock, action));
    }

    /** Makes a {@code when(...)} around a call that Mockito has not seen throw, where it would stub an earlier call. */
    public static void refuseStubbing(Supplier<CrispyException> refusal) {
        reading(() -> Progress.refuseStubbing(refusal));
    }

    static List<MockitoMatcher> takeMatchers() {
        return MockitoUse.hasBegun() ? reading(Storage::takeMatchers) : List.of();
    }

    private static <T> T reading(Supplier<T> work) {
        try {
            return work.get();
        } catch (LinkageError | ClassCastException e) {
            throw new CrispyException(
                    "Cannot work beside this version of Mockito: its internals have changed (" + ValueText.of(e)
                            + "). Use Mockito 5, or keep its mocks and matchers apart from Crispy's spies.",
                    e);
        }
    }

    /** This and the next class stand apart, so that the one around them loads without Mockito. */
    private static final class Storage {
        static List<MockitoMatcher> takeMatchers() {
            List<LocalizedMatcher> pending = ThreadSafeMockingProgress.mockingProgress()
                    .getArgumentMatcherStorage()
                    .pullLocalizedMatchers();
            return pending.isEmpty()
                    ? List.of()
                    : pending.stream().map(each -> adapt(each.getMatcher())).toList();
        }

        private static MockitoMatcher adapt(ArgumentMatcher<?> matcher) {
            String text = String.valueOf(UserCode.call(matcher::toString));
            return new MockitoMatcher(
                    typeOf(matcher),
                    text.startsWith(matcher.getClass().getName() + "@") ? "argThat(...)" : text,
                    value -> TypeSafeMatching.matchesTypeSafe().apply(matcher, value),
                    matcher instanceof CapturesArguments captor ? captor::captureFrom : null);
        }

        private static Class<?> typeOf(ArgumentMatcher<?> matcher) {
            try {
                return matcher.type() == Void.class ? Object.class : Widening.boxed(matcher.type());
            } catch (NoSuchMethodError beforeMockito5) {
                return Object.class;
            }
        }
    }

    private static final class Progress {
        private static final Field VERIFICATION = field(MockingProgressImpl.class, "verificationMode");
        private static final Field MATCHERS = field(ArgumentMatcherStorageImpl.class, "matcherStack");

        static boolean isNamingAMethodOf(Object mock) {
            MockingProgress progress = ThreadSafeMockingProgress.mockingProgress();
            return MockUtil.getInvocationContainer(mock).hasAnswersForStubbing()
                    || !((Collection<?>) Objects.requireNonNull(read(MATCHERS, progress.getArgumentMatcherStorage())))
                            .isEmpty()
                    || (read(VERIFICATION, progress) instanceof Localized<?> verification
                            && verification.getObject() instanceof MockAwareVerificationMode mode
                            && MockUtil.areSameMocks(mode.getMock(), mock));
        }

        static boolean ifStubbed(Object mock, Runnable action) {
            MockingProgress progress = ThreadSafeMockingProgress.mockingProgress();
            boolean canBeStubbed = progress.pullOngoingStubbing() != null;
            if (canBeStubbed) {
                progress.reportOngoingStubbing(new OngoingStubbingImpl<>(MockUtil.getInvocationContainer(mock)) {
                    @Override
                    public OngoingStubbing<Object> thenAnswer(Answer<?> answer) {
                        action.run();
                        return super.thenAnswer(answer);
                    }
                });
            }
            return canBeStubbed;
        }

        static boolean refuseStubbing(Supplier<CrispyException> refusal) {
            MockingProgress progress = ThreadSafeMockingProgress.mockingProgress();
            progress.reportOngoingStubbing((OngoingStubbing<?>) Proxy.newProxyInstance(
                    OngoingStubbing.class.getClassLoader(),
                    new Class<?>[] {OngoingStubbing.class},
                    (self, method, arguments) -> {
                        progress.reset();
                        throw refusal.get();
                    }));
            return true;
        }

        private static Field field(Class<?> owner, String name) {
            Field field = Types.field(owner, name);
            if (field == null || !field.trySetAccessible()) {
                throw new NoSuchFieldError(owner.getName() + "." + name);
            }
            return field;
        }

        private static @Nullable Object read(Field field, Object owner) {
            try {
                return field.get(owner);
            } catch (IllegalAccessException e) {
                throw new LinkageError(field.toString(), e);
            }
        }
    }
}
