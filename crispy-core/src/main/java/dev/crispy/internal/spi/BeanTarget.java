package dev.crispy.internal.spi;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.call.spy.SelfCalls;
import dev.crispy.internal.call.spy.Settings;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.jvm.type.Callers;
import dev.crispy.internal.jvm.type.Names;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.TypeView;
import dev.crispy.internal.jvm.weave.UnweavableMethods;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The spy of a framework's bean. It only passes calls on while no test subscribes to it. */
final class BeanTarget extends SpyTarget {
    private static final String WAY_OUT = " Use @CrispySpy(selfCalls = true).";

    final SpyHandle.BeanSource source;

    BeanTarget(SpyHandle.BeanSource source) {
        this.source = source;
    }

    @Override
    public TypeView type() {
        return TypeView.of(source.type());
    }

    @Override
    public TypeView resultOf(Signature method) {
        TypeView own = super.resultOf(method);
        return own.raw() == Object.class
                ? method.resultType(TypeView.of(Object.class).resolve(source.declaredType()))
                : own;
    }

    @Override
    protected String defaultName() {
        return Names.forBean(source.name(), source.type());
    }

    @Override
    public String remedy() {
        return SpyHandle.NOT_CHOSEN;
    }

    @Override
    public @Nullable CrispyException failure() {
        return source.failure();
    }

    @Override
    public boolean isOfStatements() {
        return source.isOfStatements();
    }

    @Override
    public @Nullable String obstacleToCounting() {
        return source.obstacleToCounting();
    }

    @Override
    public Settings baseSettings() {
        return source.baseSettings().settings;
    }

    @Override
    protected void prepare(Settings settings) {
        super.prepare(settings);
        source.prepare(new SpySettings(settings));
    }

    @Override
    public @Nullable String obstacleToSpying(Signature method, Settings settings) {
        Method code = (Method) method.implementation();
        if (Modifier.isPrivate(code.getModifiers()) && !settings.has(Settings.Flag.SELF_CALLS)) {
            return "it is private, so only the bean itself calls it." + WAY_OUT;
        }
        return source.isSeenInPlace(new SpySettings(settings))
                ? UnweavableMethods.obstacle(code)
                : source.obstacleInProxy(code);
    }

    @Override
    public @Nullable String obstacleToProvingAbsence(Signature method, Settings settings) {
        return Modifier.isProtected(method.executable().getModifiers()) && missesSelfCallsTo(method, settings)
                ? "it is protected, and the bean's own calls to it are not seen." + WAY_OUT
                : null;
    }

    @Override
    public String hint(List<Signature> methods, Settings settings) {
        if (source.obstacleToCounting() != null) {
            return "The log may be incomplete: " + source.obstacleToCounting();
        }
        return methods.stream().anyMatch(method -> missesSelfCallsTo(method, settings))
                ? "A bean's calls to itself are seen only with @CrispySpy(selfCalls = true)."
                : "";
    }

    @Override
    public @Nullable String doubtAboutCount(Signature method, Settings settings) {
        return isAdvised(method) && missesSelfCallsTo(method, settings)
                ? "the bean also calls that method itself. Such a call bypasses the method's advice, such as @Cacheable, and is not counted."
                        + WAY_OUT
                : null;
    }

    @Override
    public boolean isAdvised(Signature method) {
        return !Modifier.isPrivate(method.implementation().getModifiers())
                && source.isAdvised((Method) method.implementation());
    }

    private boolean missesSelfCallsTo(Signature method, Settings settings) {
        return !settings.has(Settings.Flag.SELF_CALLS) && SelfCalls.areMadeTo(method, source.type());
    }

    @Override
    protected StackWalker.@Nullable StackFrame callerAmong(Iterator<StackWalker.StackFrame> frames, Signature method) {
        StackWalker.StackFrame own = Callers.nextOfUser(frames);
        StackWalker.StackFrame nearest = Callers.beyondBridges(method, frames);
        return own == null || nearest == null
                ? null
                : source.callerBeyondProxies(
                        own,
                        nearest,
                        () -> Callers.nextOfUser(frames),
                        method.executable().getName());
    }
}
