package dev.crispy.internal.mockito;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.Types;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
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

    /**
     * True if the mock's next call is no real call, because it completes a {@code verify(mock)} or a
     * {@code doReturn(...).when(mock)}.
     */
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

    /** How many matchers this thread has made that Mockito has yet to use. */
    public static int countMatchers() {
        return MockitoUse.hasBegun() ? reading(Progress::countMatchers) : 0;
    }

    /** Removes this thread's pending matchers from Mockito and returns them, except for the first {@code kept}. */
    public static List<MockitoMatcher> takeMatchersAfter(int kept) {
        return countMatchers() > kept ? reading(() -> Progress.takeMatchersAfter(kept)) : List.of();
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

    /**
     * Builds Mockito's invocations. Its public factory cannot be used: it walks the stack itself, and would report a
     * woven method as its own caller.
     */
    public static final class Invocations {
        private static final StackTraceFilter FRAMES = new StackTraceFilter();

        private Invocations() {}

        /** Builds an invocation. {@code real} is null for an abstract method. */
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

    /** Accesses Mockito's per-thread state. It is a nested class so that the outer class can load without Mockito. */
    private static final class Progress {
        private static final Field VERIFICATION =
                field(ThreadSafeMockingProgress.mockingProgress(), "verificationMode");
        private static final Field MATCHERS =
                field(ThreadSafeMockingProgress.mockingProgress().getArgumentMatcherStorage(), "matcherStack");

        static boolean isNamingAMethodOf(Object mock) {
            MockingProgress progress = ThreadSafeMockingProgress.mockingProgress();
            InvocationContainerImpl calls = callsOf(mock);
            return calls.hasAnswersForStubbing()
                    || countMatchers() > 0
                    || (read(VERIFICATION, progress) instanceof Localized<?> verification
                            && verification.getObject() instanceof MockAwareVerificationMode mode
                            && (mode.getMock() == mock
                                    || (isMock(mode.getMock()) && callsOf(mode.getMock()) == calls)));
        }

        static int countMatchers() {
            return ((Collection<?>) Objects.requireNonNull(read(
                            MATCHERS,
                            ThreadSafeMockingProgress.mockingProgress().getArgumentMatcherStorage())))
                    .size();
        }

        @SuppressWarnings("unchecked")
        static List<MockitoMatcher> takeMatchersAfter(int kept) {
            var storage = ThreadSafeMockingProgress.mockingProgress().getArgumentMatcherStorage();
            List<LocalizedMatcher> pending = storage.pullLocalizedMatchers();
            pending.subList(0, kept).forEach(each -> storage.reportMatcher(each.getMatcher()));
            return pending.stream()
                    .skip(kept)
                    .map(each -> new MockitoMatcher((ArgumentMatcher<@Nullable Object>) each.getMatcher()))
                    .toList();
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
