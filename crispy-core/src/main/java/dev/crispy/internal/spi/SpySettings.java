package dev.crispy.internal.spi;

import dev.crispy.internal.call.spy.Settings;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** How a bean's spy was asked to behave. Immutable. */
public final class SpySettings {
    public static final SpySettings DEFAULT = new SpySettings(Settings.DEFAULT);

    final Settings settings;

    SpySettings(Settings settings) {
        this.settings = settings;
    }

    public SpySettings named(String name) {
        return new SpySettings(settings.named(name));
    }

    /** Leaves the matching methods out of the log. A pattern that matches no method is refused later. */
    public SpySettings except(List<String> patterns) {
        return new SpySettings(settings.except(patterns));
    }

    public SpySettings loggingMethods(Predicate<Method> isLogged) {
        return new SpySettings(settings.filter(method -> isLogged.test((Method) method.executable())));
    }

    public SpySettings loggingCalls(BiPredicate<Method, @Nullable Object[]> isLogged) {
        return new SpySettings(
                settings.filterCalls((method, arguments) -> isLogged.test((Method) method.executable(), arguments)));
    }

    public SpySettings withSelfCalls() {
        return new SpySettings(settings.with(Settings.Flag.SELF_CALLS));
    }

    public SpySettings outsideAdvice() {
        return new SpySettings(settings.with(Settings.Flag.OUTSIDE_ADVICE));
    }

    public SpySettings withSnapshots() {
        return new SpySettings(settings.with(Settings.Flag.SNAPSHOTS));
    }

    public SpySettings followingResults() {
        return new SpySettings(settings.with(Settings.Flag.FOLLOW_RESULTS));
    }

    /** Makes this spy's calls the first to be left out of a trace that is too long. */
    public SpySettings inBackground() {
        return new SpySettings(settings.with(Settings.Flag.BACKGROUND));
    }

    /** For a spy that only a rule has asked for. Its calls are shown with a failure, but are in no {@code Trace}. */
    public SpySettings forRules() {
        return new SpySettings(settings.with(Settings.Flag.FOR_RULES));
    }

    public SpySettings withoutCallThrough() {
        return new SpySettings(settings.with(Settings.Unstubbed.RETURNS_EMPTY));
    }

    public boolean callsThrough() {
        return settings.unstubbed() == Settings.Unstubbed.RUNS;
    }

    public boolean wantsSelfCalls() {
        return settings.has(Settings.Flag.SELF_CALLS);
    }

    public boolean isOutsideAdvice() {
        return settings.has(Settings.Flag.OUTSIDE_ADVICE);
    }
}
