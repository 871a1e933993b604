package dev.crispy.internal.mockito;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.argument.Widening;
import dev.crispy.internal.guard.UserCode;
import dev.crispy.internal.text.ValueText;
import dev.crispy.internal.type.Types;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mockito.ArgumentMatcher;
import org.mockito.Mockito;
import org.mockito.internal.debugging.Localized;
import org.mockito.internal.exceptions.stacktrace.StackTraceFilter;
import org.mockito.internal.invocation.DefaultInvocationFactory;
import org.mockito.internal.invocation.RealMethod;
import org.mockito.internal.matchers.CapturesArguments;
import org.mockito.internal.matchers.LocalizedMatcher;
import org.mockito.internal.progress.MockingProgress;
import org.mockito.internal.progress.ThreadSafeMockingProgress;
import org.mockito.internal.stubbing.InvocationContainerImpl;
import org.mockito.internal.stubbing.OngoingStubbingImpl;
import org.mockito.internal.verification.MockAwareVerificationMode;
import org.mockito.invocation.Invocation;
import org.mockito.invocation.Location;
import org.mockito.mock.MockCreationSettings;
import org.mockito.stubbing.Answer;
import org.mockito.stubbing.OngoingStubbing;

/** The one place that uses what Mockito does not publish. Mockito may be absent. */
public final class MockitoInternals {

    private MockitoInternals() {}

    /** Whether the object is a mock or a spy, or a class whose statics this thread has mocked. */
    public static boolean isMock(Object object) {
        return MockitoUse.hasBegun()
                && reading(() -> Mockito.mockingDetails(object).isMock());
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

    /** Mockito's public factory would walk the stack itself, and take a woven method for its own caller. */
    public static final class Invocations {
        private static final StackTraceFilter FRAMES = new StackTraceFilter();

        private Invocations() {}

        /** The real method is null if there is none. */
        public static Invocation of(
                Object mock,
                Method method,
                @Nullable Object[] arguments,
                @Nullable Callable<?> real,
                MockCreationSettings<?> settings,
                Location location) {
            return DefaultInvocationFactory.createInvocation(
                    mock,
                    method,
                    arguments,
                    real == null ? RealMethod.IsIllegal.INSTANCE : new RealMethod.FromCallable(real),
                    settings,
                    location);
        }

        /** Whether Mockito, with any cleaner that the user has plugged in, would name that line. */
        public static boolean mayComeFrom(StackTraceElement line) {
            return FRAMES.filter(new StackTraceElement[] {line}, false).length > 0;
        }
    }

    /** The nested classes stand apart, so that the one around them loads without Mockito. */
    private static final class Storage {
        @SuppressWarnings("unchecked")
        static List<MockitoMatcher> takeMatchers() {
            List<LocalizedMatcher> pending = ThreadSafeMockingProgress.mockingProgress()
                    .getArgumentMatcherStorage()
                    .pullLocalizedMatchers();
            return pending.isEmpty()
                    ? List.of()
                    : pending.stream()
                            .map(each -> adapt((ArgumentMatcher<@Nullable Object>) each.getMatcher()))
                            .toList();
        }

        private static MockitoMatcher adapt(ArgumentMatcher<@Nullable Object> matcher) {
            Class<?> accepted = Arrays.stream(matcher.getClass().getMethods())
                    .filter(method ->
                            method.getName().equals("matches") && method.getParameterCount() == 1 && !method.isBridge())
                    .findFirst()
                    .orElseThrow()
                    .getParameterTypes()[0];
            String text = String.valueOf(UserCode.call(matcher::toString));
            return new MockitoMatcher(
                    typeOf(matcher),
                    text.startsWith(matcher.getClass().getName() + "@") ? "argThat(...)" : text,
                    value -> (value == null || accepted.isInstance(value)) && matcher.matches(value),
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
        private static final Field VERIFICATION =
                field(ThreadSafeMockingProgress.mockingProgress(), "verificationMode");
        private static final Field MATCHERS =
                field(ThreadSafeMockingProgress.mockingProgress().getArgumentMatcherStorage(), "matcherStack");

        static boolean isNamingAMethodOf(Object mock) {
            MockingProgress progress = ThreadSafeMockingProgress.mockingProgress();
            InvocationContainerImpl calls = callsOf(mock);
            return calls.hasAnswersForStubbing()
                    || !((Collection<?>) Objects.requireNonNull(read(MATCHERS, progress.getArgumentMatcherStorage())))
                            .isEmpty()
                    || (read(VERIFICATION, progress) instanceof Localized<?> verification
                            && verification.getObject() instanceof MockAwareVerificationMode mode
                            && (mode.getMock() == mock
                                    || (isMock(mode.getMock()) && callsOf(mode.getMock()) == calls)));
        }

        static boolean ifStubbed(Object mock, Runnable action) {
            MockingProgress progress = ThreadSafeMockingProgress.mockingProgress();
            boolean canBeStubbed = progress.pullOngoingStubbing() != null;
            if (canBeStubbed) {
                progress.reportOngoingStubbing(new OngoingStubbingImpl<>(callsOf(mock)) {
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

        private static InvocationContainerImpl callsOf(Object mock) {
            return (InvocationContainerImpl)
                    Mockito.mockingDetails(mock).getMockHandler().getInvocationContainer();
        }

        private static Field field(Object owner, String name) {
            Field field = Types.field(owner.getClass(), name);
            if (field == null || !field.trySetAccessible()) {
                throw new NoSuchFieldError(owner.getClass().getName() + "." + name);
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
