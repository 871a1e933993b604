package dev.crispy.internal.source;

import dev.crispy.api.CrispyException;
import dev.crispy.api.Spy;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.guard.UserCode;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.report.Failures;
import dev.crispy.internal.call.spy.CallFilter;
import dev.crispy.internal.call.spy.InterceptedCall;
import dev.crispy.internal.call.spy.Recording;
import dev.crispy.internal.call.spy.Settings;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.call.spy.SpyTargets;
import dev.crispy.internal.call.stub.Original;
import dev.crispy.internal.call.stub.Reply;
import dev.crispy.internal.call.stub.StubbedCall;
import dev.crispy.internal.call.world.World;
import dev.crispy.internal.jvm.subclass.ForwardingClass;
import dev.crispy.internal.jvm.type.EmptyValues;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.type.Names;
import dev.crispy.internal.jvm.type.Promise;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.TypeView;
import java.io.NotSerializableException;
import java.io.Serializable;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.TypeVariable;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The spy of a double. There is no real object behind it, so unstubbed calls return empty values. */
public final class DoubleTarget extends SpyTarget
        implements DoubleFactory.Handler, Function<Method, @Nullable Signature>, Serializable {
    private static final AtomicLong COUNT = new AtomicLong();

    private final long number = COUNT.incrementAndGet();
    private final TypeView type;
    private final MethodTable table;
    private final Function<SpyTarget, Spy<?>> views;
    private volatile Settings initialSettings = Settings.DEFAULT.with(Settings.Unstubbed.RETURNS_EMPTY);

    /** Describes the doubles of a type; {@link #create} makes the object. */
    public DoubleTarget(TypeView type, Function<SpyTarget, Spy<?>> views) {
        RefusedTargets.refuse("make a double of " + ValueText.nameOf(type.raw()), DoubleFactory.obstacle(type.raw()));
        this.type = type;
        this.table = MethodTable.of(type.raw());
        this.views = views;
    }

    public Object create(Settings settings, World owner) {
        owner.limits();
        accept(settings);
        Object made = DoubleFactory.of(type.raw(), this);
        SpyTargets.register(made, this);
        serve(settings, owner);
        return made;
    }

    /** Starts answering, for an existing object that forwards its calls to this target. */
    public void serve(Settings settings, World owner) {
        initialSettings = settings;
        subscribe(owner, settings);
    }

    public boolean isDuck() {
        return initialSettings.unstubbed() == Settings.Unstubbed.RETURNS_DUCK;
    }

    @Override
    public TypeView type() {
        return type;
    }

    @Override
    protected String defaultName() {
        return initialSettings.name() == null
                ? Names.forInstanceOf(type.raw())
                : ValueText.label(initialSettings.name());
    }

    @Override
    public Settings baseSettings() {
        return Settings.DEFAULT.with(isDuck() ? Settings.Unstubbed.RETURNS_DUCK : Settings.Unstubbed.RETURNS_EMPTY);
    }

    @Override
    protected boolean followsItsMaker() {
        return true;
    }

    @Override
    protected void prepare(Settings settings) {}

    @Override
    public @Nullable String obstacleToSpying(Signature method, Settings settings) {
        return DoubleFactory.obstacleToSpying(type.raw(), method);
    }

    @Override
    public @Nullable String obstacleToOriginal(Signature method) {
        return !method.isObjectMethod()
                        && Modifier.isAbstract(method.implementation().getModifiers())
                ? method + " is abstract, so the double has no original to call. Give an answer."
                : null;
    }

    @Override
    protected Reply unstubbed(Recording recording) {
        return switch (recording.settings().unstubbed()) {
            case FAILS ->
                call -> {
                    throw unexpected(recording, call);
                };
            case RETURNS_DUCK -> call -> duckFor(recording, call);
            default -> call -> emptyResult(call.signature(), call.parameters());
        };
    }

    @Override
    public @Nullable Signature apply(Method method) {
        return table.signatureOf(method);
    }

    @Override
    public @Nullable Object handle(Object receiver, Method method, @Nullable Object[] arguments) throws Throwable {
        if (method.getDeclaringClass() == Spy.class) {
            return ReentryGuard.call(() -> Original.of(method, view(views))).call(arguments);
        }
        if (method.getDeclaringClass() == ForwardingClass.Serialization.class) {
            return writeReplace();
        }
        if (Modifier.isPrivate(method.getModifiers())) {
            return OriginalMethods.call(method, receiver, arguments);
        }
        InterceptedCall call = InterceptedCall.of(this, CallFilter.ALL, receiver, method, arguments, this);
        if (call != null && call.isStubbed()) {
            return call.answer(others -> original(call.signature(), receiver, others));
        }
        Object result = plainResult(method, receiver, arguments);
        if (call != null) {
            call.returned(result);
        }
        return result;
    }

    /**
     * The result of an unstubbed call. For {@code compareTo}, doubles sort by creation order and after all other
     * objects, so that it is consistent with {@code equals}.
     */
    private @Nullable Object emptyResult(Signature method, @Nullable Object[] arguments) {
        if (!method.isCompareTo()) {
            return method.promise() == Promise.UNDECLARED && initialSettings.has(Settings.Flag.TYPED_RESULTS)
                    ? EmptyValues.of(method.resultType(type))
                    : method.emptyResult(type);
        }
        return arguments[0] != null && SpyTargets.of(arguments[0]) instanceof DoubleTarget other
                ? Long.compare(number, other.number)
                : 1;
    }

    private Object writeReplace() throws NotSerializableException {
        throw new NotSerializableException(
                "Cannot serialize " + defaultName()
                        + ": it is a Crispy double, whose stubs and log cannot be stored. Use a real object, with spyInto if need be.");
    }

    /** What the double does when no spy is listening. */
    private @Nullable Object plainResult(Method method, Object receiver, @Nullable Object[] arguments) {
        return ReentryGuard.call(() -> {
            Signature signature = table.signatureOf(method);
            if (signature == null || !signature.isObjectMethod()) {
                return signature == null
                        ? EmptyValues.of(method.getReturnType())
                        : signature.passedResult(method, emptyResult(signature, arguments));
            }
            return switch (method.getName()) {
                case "equals" -> receiver == arguments[0];
                case "hashCode" -> System.identityHashCode(receiver);
                default -> text();
            };
        });
    }

    /** The double's name. In a message it has the number that tells it from other doubles of that name. */
    private String text() {
        Recording recording = UserCode.isPrinting() ? findRecording() : null;
        if (recording != null) {
            String distinct = recording.distinctName();
            if (!distinct.equals(recording.name())) {
                return distinct;
            }
        }
        return Objects.requireNonNullElseGet(initialSettings.name(), this::defaultName);
    }

    private @Nullable Object original(Signature method, Object receiver, @Nullable Object[] arguments)
            throws Throwable {
        return ReentryGuard.call(() -> originalOf(method, receiver)).call(arguments);
    }

    private Original originalOf(Signature method, Object receiver) {
        Method code = (Method) method.implementation();
        String obstacle = obstacleToOriginal(method);
        if (obstacle != null) {
            throw recording().world().remember(new CrispyException("Cannot call the original: " + obstacle));
        }
        if (method.isObjectMethod()) {
            return arguments -> plainResult(code, receiver, arguments);
        }
        return type.raw().isInterface() && ForwardingClass.handlerOf(receiver) == this
                ? arguments -> OriginalMethods.callSuper(code, receiver, arguments)
                : arguments -> OriginalMethods.call(code, receiver, arguments);
    }

    private static AssertionError unexpected(Recording recording, StubbedCall call) {
        List<String> stubs = recording.stubs().stream()
                .limit(15)
                .map(stub -> stub.selection().describe(recording.name()))
                .toList();
        String message = "Unexpected call " + call + ": this double has failOnUnstubbed(), and no stub matches."
                + call.message().caller().map(line -> "\n  at " + line).orElse("")
                + (stubs.isEmpty() ? "\nIt has no stubs." : "\nIts stubs:\n  " + String.join("\n  ", stubs));
        AssertionError failure = Failures.of(message, String.join("\n", stubs), call.toString());
        return call.isCausedByCrispy() ? failure : call.world().remember(failure);
    }

    /**
     * The result of an unstubbed call to a duck, which is another duck where possible. Equal calls get the same one, as
     * from a getter.
     */
    private @Nullable Object duckFor(Recording recording, StubbedCall call) {
        Executable method = call.signature().executable();
        TypeView result = call.signature().resultType(type.calledWith(method, call.parameters()));
        if (result.raw() == Object.class
                && ((Method) method).getGenericReturnType() instanceof TypeVariable<?> variable
                && variable.getGenericDeclaration().equals(method)) {
            // The caller casts the result to a type that cannot be known here.
            return null;
        }
        Object empty = call.signature().isCompareTo()
                ? emptyResult(call.signature(), call.parameters())
                : EmptyValues.of(result);
        if (empty != null || DoubleFactory.obstacle(result.raw()) != null || result.raw() == Void.class) {
            return empty;
        }
        List<Object> key = List.of(call.signature(), call.message());
        Object known = recording.memory().get(key);
        if (known != null) {
            return known;
        }
        Object duck = new DoubleTarget(result, views)
                .create(recording.passedOn(baseSettings().named(call.toString())), call.world());
        return Objects.requireNonNullElse(recording.memory().putIfAbsent(key, duck), duck);
    }
}
