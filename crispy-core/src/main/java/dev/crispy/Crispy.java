package dev.crispy;

import dev.crispy.api.Calls;
import dev.crispy.api.CrispyException;
import dev.crispy.api.DuckCall;
import dev.crispy.api.InstanceSpy;
import dev.crispy.api.Spy;
import dev.crispy.api.SpyOption;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.spy.Settings;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.call.spy.SpyTargets;
import dev.crispy.internal.call.world.Ownership;
import dev.crispy.internal.jvm.type.Require;
import dev.crispy.internal.jvm.type.TypeView;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.query.Ducks;
import dev.crispy.internal.query.OrderExpectation;
import dev.crispy.internal.query.OtherCalls;
import dev.crispy.internal.query.SpyViews;
import dev.crispy.internal.source.InstancesTarget;
import dev.crispy.internal.source.SpyInstaller;
import dev.crispy.internal.source.WrapperTarget;
import dev.crispy.internal.source.constant.Constants;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes and finds spies. Import its methods statically.
 *
 * <pre>{@code
 * Cart cart = new Cart();
 * spyInto(cart);
 * cart.add("tea", 2);
 * assertTrue(spy(cart).received("add", "tea", 2));
 * }</pre>
 *
 * <p>Whatever cannot be done truthfully is refused with a {@link CrispyException}, and changes no spy.
 */
public final class Crispy {
    private Crispy() {}

    /**
     * Spies on an object in place, or on the static methods of a {@code Class}. This needs the agent. A target that is
     * spied on already keeps its spy, with the log and the stubs cleared.
     *
     * @param <T> the type of the target
     * @param target anything but a lambda, an array, a string, a box or a class that the JVM needs to run Crispy
     * @param options if there are any, they replace the earlier ones
     * @return the spy
     */
    public static <T> Spy<T> spyInto(T target, SpyOption... options) {
        return ReentryGuard.call(
                () -> SpyViews.of(SpyInstaller.into(Require.notNull(target, "the target of a spy"), options)));
    }

    /**
     * Finds the spy of a spied object, class, double or bean. Unlike Mockito's method of this name, it makes none.
     *
     * @param <T> the type of the target
     * @param target what is spied on
     * @return its spy
     */
    public static <T> Spy<T> spy(T target) {
        return ReentryGuard.call(() -> {
            SpyTarget spied = SpyTargets.of(Require.notNull(target, "the target of a spy"));
            if (spied == null) {
                String what = target instanceof Class<?> type
                        ? Types.nameOf(type) + ".class"
                        : "this " + Types.nameOf(target.getClass());
                throw new CrispyException("Cannot get the spy of " + what
                        + ": it is not spied on. Call spyInto on it first, or put @CrispySpy on a bean's field.");
            }
            return SpyViews.usable(spied);
        });
    }

    /**
     * Spies on all instances of a type and its subtypes, old and new. This needs the agent.
     *
     * @param <T> the type
     * @param type a class, or an interface that is no {@code @FunctionalInterface}
     * @param options as for {@link #spyInto}
     * @return the spy
     */
    public static <T> InstanceSpy<T> spyIntoInstances(Class<T> type, SpyOption... options) {
        return ReentryGuard.call(() -> (InstanceSpy<T>)
                SpyViews.<T>of(SpyInstaller.intoInstances(Require.notNull(type, "the type"), options)));
    }

    /**
     * Finds the spy that {@link #spyIntoInstances} made.
     *
     * @param <T> the type
     * @param type exactly the type that was given there
     * @return the spy
     */
    public static <T> InstanceSpy<T> spyOfInstances(Class<T> type) {
        return ReentryGuard.call(() -> {
            SpyTarget spied = InstancesTarget.of(Require.notNull(type, "the type"));
            if (spied == null) {
                throw new CrispyException("Cannot get the spy of the instances of " + Types.nameOf(type)
                        + ": they are not spied on. Call spyIntoInstances first.");
            }
            return (InstanceSpy<T>) SpyViews.<T>usable(spied);
        });
    }

    /**
     * Wraps an object that cannot be spied on in place, such as a lambda. Only calls to the wrapper are seen.
     *
     * @param <T> the interface
     * @param iface the interface for the wrapper to implement
     * @param target what the wrapper calls
     * @param options as for {@link #spyInto}
     * @return the wrapper, to use in place of the target and to pass to {@link #spy}
     */
    public static <T> T spyAround(Class<T> iface, T target, SpyOption... options) {
        return ReentryGuard.call(() -> Require.notNull(iface, "the interface")
                .cast(WrapperTarget.wrap(iface, Require.notNull(target, "the target of a spy"), options)));
    }

    /**
     * Tells whether {@link #spy} would find a spy in this test.
     *
     * @param target anything
     * @return whether it is spied on
     */
    public static boolean isSpied(@Nullable Object target) {
        return target != null && ReentryGuard.call(() -> isInUse(SpyTargets.of(target)));
    }

    /**
     * Tells whether {@link #spyOfInstances} would find a spy in this test.
     *
     * @param type any type
     * @return whether its instances are spied on
     */
    public static boolean isSpiedInstances(Class<?> type) {
        return ReentryGuard.call(() -> isInUse(InstancesTarget.of(type)));
    }

    /**
     * Makes a double: a spied object whose unstubbed methods return the empty value. No constructor runs. It is equal
     * only to itself and prints its name. If the type is an interface that extends {@link Spy}, the double answers
     * those methods itself.
     *
     * @param <T> the type
     * @param type an interface, a class or a record; a final one needs the agent
     * @param options as for {@link #spyInto}, and {@link #failOnUnstubbed()}
     * @return the double
     */
    public static <T> T doubleOf(Class<T> type, SpyOption... options) {
        return newDouble(type, Settings.Unstubbed.RETURNS_EMPTY, options);
    }

    /**
     * Makes a double with stubs.
     *
     * @param <T> the type
     * @param type as for {@link #doubleOf(Class, SpyOption...)}
     * @param stubs as for {@link Spy#stub(Map)}
     * @return the double
     */
    public static <T> T doubleOf(Class<T> type, Map<String, ?> stubs) {
        return stubbed(doubleOf(type), stubs);
    }

    /**
     * Makes a double with a name and stubs.
     *
     * @param <T> the type
     * @param type as for {@link #doubleOf(Class, SpyOption...)}
     * @param name what it prints, and what messages call it
     * @param stubs as for {@link Spy#stub(Map)}
     * @return the double
     */
    public static <T> T doubleOf(Class<T> type, String name, Map<String, ?> stubs) {
        return stubbed(doubleOf(type, named(name)), stubs);
    }

    /**
     * Makes a double whose results are ducks too, to find out what some code asks of its collaborators. A result type
     * that has an empty value, or of which there can be no double, gives the empty value.
     *
     * @param <T> the type
     * @param type as for {@link #doubleOf(Class, SpyOption...)}
     * @return the duck
     */
    public static <T> T duckOf(Class<T> type) {
        return newDouble(type, Settings.Unstubbed.RETURNS_DUCK);
    }

    /**
     * Tells what was asked of a duck.
     *
     * @param duck from {@link #duckOf}
     * @return its calls in order, each with the calls on its result
     */
    public static List<DuckCall> duckCalls(Object duck) {
        return ReentryGuard.call(() -> Ducks.callsOf(Require.notNull(duck, "the duck")));
    }

    /**
     * Replaces a static field by name, as {@link #stubConst(Class, String, Object)} does.
     *
     * @param qualifiedName such as {@code "com.acme.Limits.TIMEOUT"}; nested classes are written with dots
     * @param value the new value
     */
    public static void stubConst(String qualifiedName, @Nullable Object value) {
        ReentryGuard.run(() -> Constants.stub(Require.notNull(qualifiedName, "the name of a constant"), value));
    }

    /**
     * Replaces a static field for every reader until {@link CrispyWorld#reset()}. A final field needs the agent. A
     * compile-time constant is refused, because javac has copied it into its readers.
     *
     * @param owner the class that has the field
     * @param name the field's name
     * @param value the new value
     */
    public static void stubConst(Class<?> owner, String name, @Nullable Object value) {
        ReentryGuard.run(() -> Constants.stub(
                Require.notNull(owner, "the class of a constant"),
                Require.notNull(name, "the name of a constant"),
                value));
    }

    /**
     * Fails unless the logs hold a call for each step, in this order. Other calls may come between.
     *
     * @param steps selections from any spies
     */
    public static void verifyInOrder(Calls<?>... steps) {
        ReentryGuard.run(() -> OrderExpectation.verifyNow(steps));
    }

    /**
     * As {@link #verifyInOrder}, for the calls from now on. It is checked when the test ends.
     *
     * @param steps selections from any spies
     */
    public static void expectInOrder(Calls<?>... steps) {
        ReentryGuard.run(() -> OrderExpectation.expect(steps));
    }

    /**
     * Fails if the spies have received a call that no {@code verify}, {@code expect}, {@code await}, order or {@code
     * argument(s)} of this test has covered. An object's calls to itself do not count.
     *
     * @param spies at least one
     */
    public static void verifyNoOtherCalls(Spy<?>... spies) {
        ReentryGuard.run(() -> OtherCalls.verifyNone(spies));
    }

    /**
     * Leaves methods out of the log. They can still be stubbed.
     *
     * @param methodNames names, in which {@code *} stands for any text
     * @return the option
     */
    public static SpyOption except(String... methodNames) {
        List<String> names = listOf(methodNames);
        return new Settings.Option(settings -> settings.except(names));
    }

    /**
     * Logs only these methods. This is also the way to log {@code equals}, {@code hashCode} or {@code toString}.
     *
     * @param methodNames at least one name, in which {@code *} stands for any text
     * @return the option
     */
    public static SpyOption only(String... methodNames) {
        List<String> names = listOf(methodNames);
        if (methodNames.length == 0) {
            throw new CrispyException("Cannot log only no methods. Name at least one, or use stop().");
        }
        return new Settings.Option(settings -> settings.only(names));
    }

    /**
     * Names a spy for messages and traces.
     *
     * @param name the name
     * @return the option
     */
    public static SpyOption named(String name) {
        Require.notNull(name, "the name of a spy");
        return new Settings.Option(settings -> settings.named(name));
    }

    /**
     * Shows arrays, collections, maps and plain data objects as they were at the call. Messages and traces also show results as they were returned. Exceptions, resources, mocks and
     * what is not loaded are kept by reference.
     *
     * @return the option
     */
    public static SpyOption snapshotArguments() {
        return new Settings.Option(settings -> settings.with(Settings.Flag.SNAPSHOTS));
    }

    /**
     * Watches each returned {@code Mono} and {@code Flux}, for {@link Calls#outcomes()} and the trace. The caller gets
     * another publisher, which behaves the same. A future is followed without this.
     *
     * @return the option
     */
    public static SpyOption followResults() {
        return new Settings.Option(settings -> settings.with(Settings.Flag.FOLLOW_RESULTS));
    }

    /**
     * Notes the caller of every call, not only of the first 100. That costs a stack walk for each.
     *
     * @return the option
     */
    public static SpyOption allCallers() {
        return new Settings.Option(settings -> settings.with(Settings.Flag.ALL_CALLERS));
    }

    /**
     * Makes a double fail the test on a call that no stub matches, even if the code under test catches the error.
     *
     * @return the option
     */
    public static SpyOption failOnUnstubbed() {
        return new Settings.Option(settings -> settings.with(Settings.Unstubbed.FAILS));
    }

    private static boolean isInUse(@Nullable SpyTarget spied) {
        return spied != null && spied.findRecording() != null;
    }

    private static <T> T newDouble(Class<T> type, Settings.Unstubbed unstubbed, SpyOption... options) {
        return ReentryGuard.call(() -> Require.notNull(type, "the type of a double")
                .cast(SpyViews.newDouble(TypeView.of(type), unstubbed, Ownership.ofSpy(), options)));
    }

    private static <T> T stubbed(T made, Map<String, ?> stubs) {
        spy(made).stub(stubs);
        return made;
    }

    private static List<String> listOf(String[] names) {
        return ReentryGuard.call(() -> Arrays.stream(Require.notNull(names, "a method name"))
                .map(name -> Require.notNull(name, "a method name"))
                .toList());
    }
}
