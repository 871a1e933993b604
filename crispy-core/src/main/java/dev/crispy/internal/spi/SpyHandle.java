package dev.crispy.internal.spi;

import dev.crispy.api.CrispyException;
import dev.crispy.api.Spy;
import dev.crispy.api.SpyOption;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.spy.Recording;
import dev.crispy.internal.call.spy.Settings;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.call.spy.SpyTargets;
import dev.crispy.internal.call.world.World;
import dev.crispy.internal.jvm.type.Names;
import dev.crispy.internal.jvm.type.TypeView;
import dev.crispy.internal.query.SpyViews;
import dev.crispy.internal.source.DoubleTarget;
import dev.crispy.internal.source.SpyInstaller;
import dev.crispy.internal.source.WatchedObjects;
import java.lang.StackWalker.StackFrame;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A spy as a framework sees it: that of a bean, or of a double or an object that serves as one. */
public final class SpyHandle {
    /** What a framework knows about one bean, for the core to make a spy of. The core calls it inside the guard. */
    public interface BeanSource {
        String name();

        Class<?> type();

        /** The type that the bean was declared with. Its type arguments may say more than the class of a lambda does. */
        default Type declaredType() {
            return type();
        }

        /** The settings that {@code Crispy.spyInto} starts from. */
        SpySettings baseSettings();

        /** Gets ready to serve these settings, or refuses. */
        void prepare(SpySettings settings);

        /** Why calls have been missed; null if none have. */
        @Nullable
        CrispyException failure();

        /** Whether calls are seen in the bean's woven code under these settings. */
        boolean isSeenInPlace(SpySettings settings);

        /** Whether advice, such as a cache or a transaction, applies to calls of the method. */
        default boolean isAdvised(Method method) {
            return false;
        }

        /** Why the proxy never sees calls to the method, with the way out; null if it does. */
        @Nullable
        String obstacleInProxy(Method method);

        /**
         * The frame that called the bean from outside its proxies. {@code own} is the frame that intercepted the call,
         * {@code next} is its caller, and {@code beyond} supplies the further frames and then null.
         */
        default StackFrame callerBeyondProxies(
                StackFrame own, StackFrame next, Supplier<@Nullable StackFrame> beyond, String method) {
            return next;
        }

        /** True if the calls are statements, which come through a {@link StatementInterceptor}. */
        default boolean isOfStatements() {
            return false;
        }

        /** Why calls to any method may be missing from the log, with the way out; null if none can be. */
        default @Nullable String obstacleToCounting() {
            return null;
        }
    }

    public static final String NOT_CHOSEN =
            "this test has not chosen that bean. Put @CrispySpy on a field, name it in crispy.beans, or call SpyRegistry.spyInto.";

    final SpyTarget target;

    private SpyHandle(SpyTarget target) {
        this.target = target;
    }

    public static SpyHandle forBean(BeanSource source) {
        return new SpyHandle(new BeanTarget(source));
    }

    /** Null if the object has no spy. */
    public static @Nullable SpyHandle of(@Nullable Object object) {
        SpyTarget target = object == null ? null : SpyTargets.of(object);
        return target == null ? null : new SpyHandle(target);
    }

    /** Makes a double for a field. Only its context holds it strongly, so it is collected with the context. */
    public static Object newDouble(Field field, Class<?> testClass, String beanName) {
        return ReentryGuard.call(() -> {
            TypeView type = TypeView.of(testClass).resolve(field.getGenericType());
            return SpyViews.newDouble(
                    type,
                    Settings.Unstubbed.RETURNS_EMPTY,
                    World.FOREVER,
                    new Settings.Option(settings -> settings.named(Names.forBean(beanName, type.raw()))));
        });
    }

    /** Null unless this is a bean's spy. */
    public @Nullable BeanSource source() {
        return target instanceof BeanTarget bean ? bean.source : null;
    }

    /** True if the object currently leads to another spy, as a bean does while it stands in for a mock. */
    public boolean isDisplacedOn(@Nullable Object object) {
        SpyTarget present = object == null ? null : SpyTargets.of(object);
        return present != null && present != target;
    }

    public boolean isDouble() {
        return target instanceof DoubleTarget;
    }

    public Class<?> type() {
        return target.type().raw();
    }

    public SpySettings baseSettings() {
        return new SpySettings(target.baseSettings());
    }

    /** Makes {@code Crispy.spy(reference)} find this spy. */
    public void register(Object reference) {
        ReentryGuard.run(() -> SpyTargets.register(reference, target));
    }

    public void unregister(Object reference) {
        ReentryGuard.run(() -> {
            SpyTargets.unregister(reference);
            WatchedObjects.remove(reference);
        });
    }

    /** Makes the spy work in that test or class, or refuses the settings. What it has logged there stays. */
    public void subscribe(TestScope scope, SpySettings settings) {
        ReentryGuard.run(() -> {
            target.accept(settings.settings);
            target.resubscribe(scope.world, settings.settings);
        });
    }

    /** Makes the spy work in every test. The caller prepares the bean when it sees fit. */
    public void subscribe(ContextScope scope, SpySettings settings) {
        ReentryGuard.run(() -> target.resubscribe(scope.whole, settings.settings));
    }

    /** Refuses settings that name what the target does not have, and gets it ready for them. */
    public void prepare(SpySettings settings) {
        ReentryGuard.run(() -> target.accept(settings.settings));
    }

    public boolean isInUse() {
        return ReentryGuard.call(() -> {
            Recording recording = target.findRecording();
            return recording != null && !recording.isOnlyForRules();
        });
    }

    /**
     * The spy that users get. This marks the current test as its user, and throws if the spy does not work in this
     * test.
     */
    public <T> Spy<T> spy() {
        return ReentryGuard.call(() -> SpyViews.usable(target));
    }

    /** As {@code Crispy.spyInto}. */
    public <T> Spy<T> spyAfresh(SpySettings base, SpyOption[] options) {
        return ReentryGuard.call(() -> SpyViews.of(SpyInstaller.again(target, base.settings, options)));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SpyHandle handle && handle.target == target;
    }

    @Override
    public int hashCode() {
        return target.hashCode();
    }
}
