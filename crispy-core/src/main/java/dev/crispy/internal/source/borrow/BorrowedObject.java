package dev.crispy.internal.source.borrow;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.Identity;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.spy.Settings;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.call.spy.SpyTargets;
import dev.crispy.internal.call.stub.Original;
import dev.crispy.internal.call.world.World;
import dev.crispy.internal.jvm.type.EmptyValues;
import dev.crispy.internal.jvm.type.Instantiator;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.weave.WovenCall;
import dev.crispy.internal.source.CallRedirects;
import dev.crispy.internal.source.DoubleTarget;
import dev.crispy.internal.source.HandledCall;
import dev.crispy.internal.source.MockTarget;
import dev.crispy.internal.source.OriginalMethods;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.mockito.MockSettings;
import org.mockito.Mockito;
import org.mockito.invocation.InvocationOnMock;

/**
 * An existing object that acts as a mock, a spy or a double until it is given back. Its class is woven, and its calls
 * are redirected to Mockito or to the double.
 */
public final class BorrowedObject {
    /** Answers the methods of one type. */
    private interface Answers {
        WovenCall to(Signature woven, Method declared, @Nullable Object[] arguments);
    }

    private record Role(Class<?> type, Answers answers) {}

    private final List<Object> layers;
    private final Object implementation;
    private final List<Role> roles = new CopyOnWriteArrayList<>();
    private final World lifetime = World.ofContext();

    /**
     * Describes the object, and changes nothing yet.
     *
     * @param layers the object that others hold, then those behind it if it is a proxy
     * @param implementation the one of them whose code is the object's own
     */
    public BorrowedObject(List<Object> layers, Object implementation) {
        this.layers = layers;
        this.implementation = implementation;
    }

    /**
     * Makes the object a mock. Calls are answered at the outermost proxy, so no advice runs. {@code callRealMethod}
     * runs on a blank instance of the class, because a real mock's fields are empty too.
     */
    public void becomeMock(Class<?> type, MockSettings settings) {
        Object mock = layers.get(0);
        Object twin = type.isInterface() ? mock : Instantiator.of(implementation.getClass());
        AssignedFields assigned = watchFields();
        borrow(layers, type, settings);
        roles.add(new Role(
                type,
                (woven, declared, arguments) -> new BorrowedCall$MockitoMock$(
                        mock,
                        woven,
                        declared,
                        arguments,
                        Modifier.isAbstract(declared.getModifiers())
                                ? null
                                : self -> {
                                    if (twin != mock) {
                                        assigned.copyTo(twin);
                                    }
                                    Object result = OriginalMethods.call(declared, twin, arguments);
                                    return result == twin ? self : result;
                                })));
        redirect(List.of(mock, implementation, twin));
    }

    /** Hands the methods of a further type to another mock. */
    public void forwardTo(Object mock, Class<?> type) {
        roles.add(new Role(
                type,
                (woven, declared, arguments) -> new BorrowedCall$MockitoMock$(
                        mock,
                        woven,
                        declared,
                        arguments,
                        Modifier.isAbstract(declared.getModifiers())
                                ? null
                                : self -> OriginalMethods.call(declared, layers.get(0), arguments))));
    }

    /**
     * Makes the implementation a Mockito spy, so calls pass through the proxies' advice first. If the implementation is
     * a JDK proxy, its calls to itself are not seen, just as with Mockito's own spy of one.
     */
    public void becomeSpy(Class<?> declaredType, MockSettings settings, EarlyCalls earlier) {
        Class<?> own = implementation.getClass();
        Object twin = Proxy.isProxyClass(own)
                ? Proxy.newProxyInstance(
                        own.getClassLoader(), own.getInterfaces(), Proxy.getInvocationHandler(implementation))
                : null;
        Class<?> type = twin == null ? own : declaredType;
        List<Object> objects = new ArrayList<>(List.of(implementation));
        objects.addAll(layers);
        borrow(
                objects,
                type,
                twin == null
                        ? settings.spiedInstance(implementation).defaultAnswer(Mockito.CALLS_REAL_METHODS)
                        : settings.defaultAnswer(InvocationOnMock::callRealMethod));
        try {
            earlier.replayTo(implementation, type);
        } catch (Throwable e) {
            throw new CrispyException("Cannot tell a spy of its earlier calls: Mockito threw " + ValueText.of(e), e);
        }
        roles.add(new Role(
                type,
                (woven, declared, arguments) -> new BorrowedCall$MockitoMock$(
                        implementation,
                        woven,
                        declared,
                        arguments,
                        self -> twin == null
                                ? OriginalMethods.call((Method) woven.implementation(), self, arguments)
                                : Original.of(declared, twin).call(arguments))));
        redirect(List.of(implementation));
    }

    public void becomeDouble(DoubleTarget target, Settings settings) {
        watchFields();
        target.serve(settings, lifetime);
        showAs(target);
        roles.add(new Role(
                target.type().raw(),
                (woven, declared, arguments) -> new HandledCall(target, layers.get(0), declared, arguments)));
        redirect(List.of(layers.get(0), implementation));
    }

    /** Restores the object's real behaviour. Calling it twice does no harm. */
    public void giveBack() {
        lifetime.close();
    }

    /** Ends the loan, and leaves an object whose methods do nothing. Unlike a mock, that does not keep it reachable. */
    public void silence() {
        giveBack();
        layers.forEach(each -> CallRedirects.begin(
                each,
                (receiver, method, arguments) ->
                        method.isObjectMethod() ? null : doNothing(receiver, method, arguments)));
    }

    /** The type's declaration of the method; null if a mock of the type would not hear it. */
    static @Nullable Method heardByMock(Signature method, Class<?> type) {
        Signature own = method.in(type);
        return own == null || Modifier.isPrivate(own.executable().getModifiers()) ? null : own.method();
    }

    private AssignedFields watchFields() {
        AssignedFields assigned = new AssignedFields(layers, implementation.getClass());
        lifetime.onClose(assigned::restore);
        return assigned;
    }

    private void borrow(List<Object> objects, Class<?> type, MockSettings settings) {
        lifetime.onClose(() -> BorrowingMockMaker.giveBack(objects));
        BorrowingMockMaker.borrow(objects, type, settings);
        showAs(MockTarget.of(
                type,
                String.valueOf(Mockito.mockingDetails(objects.get(0))
                        .getMockCreationSettings()
                        .getMockName()),
                lifetime));
    }

    /** Makes {@code Crispy.spy(object)} find this target. Any spy that the object had is restored afterwards. */
    private void showAs(SpyTarget target) {
        for (Object each : layers) {
            SpyTarget own = SpyTargets.of(each);
            SpyTargets.register(each, target);
            lifetime.onClose(own == null ? () -> SpyTargets.unregister(each) : () -> SpyTargets.register(each, own));
        }
    }

    private void redirect(List<Object> objects) {
        objects.stream().map(Identity::new).distinct().map(Identity::value).forEach(each -> {
            CallRedirects.begin(each, this::take);
            lifetime.onClose(() -> CallRedirects.end(each));
        });
    }

    /**
     * Answers a call to the borrowed object, or returns null to let it run. A method that no mocked type declares does
     * nothing. {@code equals}, {@code hashCode} and a proxy's own methods still run, since the object may be a key in a
     * map.
     */
    private @Nullable WovenCall take(Object receiver, Signature method, @Nullable Object[] arguments) {
        if (method.isObjectMethod() && !method.name().equals("toString")) {
            return null;
        }
        for (Role role : roles) {
            if (method.in(role.type) != null) {
                Method declared = heardByMock(method, role.type);
                return declared == null ? null : role.answers.to(method, declared, arguments);
            }
        }
        return Proxy.isProxyClass(implementation.getClass()) || method.in(implementation.getClass()) == null
                ? null
                : doNothing(receiver, method, arguments);
    }

    private static WovenCall doNothing(Object receiver, Signature method, @Nullable Object[] arguments) {
        return new HandledCall(
                (self, silent, unused) -> EmptyValues.zeroOf(silent.getReturnType()),
                receiver,
                method.method(),
                arguments);
    }
}
