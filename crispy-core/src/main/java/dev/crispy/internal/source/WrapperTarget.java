package dev.crispy.internal.source;

import dev.crispy.api.SpyOption;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.spy.CallFilter;
import dev.crispy.internal.call.spy.InterceptedCall;
import dev.crispy.internal.call.spy.Settings;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.call.spy.SpyTargets;
import dev.crispy.internal.call.stub.Original;
import dev.crispy.internal.jvm.subclass.ForwardingClass;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.type.Names;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.TypeView;
import dev.crispy.internal.jvm.type.Types;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A spied wrapper around an object that cannot be woven, such as a lambda. */
public final class WrapperTarget extends SpyTarget {
    private final TypeView type;

    private WrapperTarget(Class<?> type) {
        this.type = TypeView.of(type);
    }

    public static Object wrap(Class<?> type, Object object, SpyOption[] options) {
        RefusedTargets.refuse("spy around this " + Types.nameOf(object.getClass()), obstacleToWrapping(type, object));
        WrapperTarget target = new WrapperTarget(type);
        Object wrapper = DoubleFactory.of(type, target.forwardingTo(object));
        SpyInstaller.again(target, Settings.DEFAULT, options);
        SpyTargets.register(wrapper, target);
        return wrapper;
    }

    private static @Nullable String obstacleToWrapping(Class<?> type, Object object) {
        if (!type.isInterface() || type.isSealed()) {
            return ValueText.nameOf(type)
                    + " is not an interface that a wrapper can implement. Use spyInto, which needs no wrapper.";
        }
        if (!type.isInstance(object)) {
            return "it does not implement " + ValueText.nameOf(type) + ". Name an interface that it has.";
        }
        return null;
    }

    @Override
    public TypeView type() {
        return type;
    }

    @Override
    protected boolean followsItsMaker() {
        return true;
    }

    @Override
    protected String defaultName() {
        return Names.forInstanceOf(type.raw());
    }

    @Override
    public @Nullable String obstacleToSpying(Signature method, Settings settings) {
        return Modifier.isPrivate(method.executable().getModifiers())
                ? "it is private, and a wrapper sees only the calls from outside. Name a public method."
                : null;
    }

    private DoubleFactory.Handler forwardingTo(Object object) {
        Function<Method, @Nullable Signature> signatures = MethodTable.of(type.raw())::signatureOf;
        return (wrapper, method, arguments) -> {
            if (method.getDeclaringClass() == ForwardingClass.Serialization.class) {
                return object;
            }
            boolean asksIdentity =
                    method.getName().equals("equals") && arguments.length == 1 && arguments[0] == wrapper;
            Original real = ReentryGuard.call(() -> Original.of(method, object));
            Original original = asksIdentity ? unused -> real.call(new Object[] {object}) : real;
            InterceptedCall call = InterceptedCall.of(this, CallFilter.ALL, wrapper, method, arguments, signatures);
            return call == null ? original.call(arguments) : call.answer(original);
        };
    }
}
