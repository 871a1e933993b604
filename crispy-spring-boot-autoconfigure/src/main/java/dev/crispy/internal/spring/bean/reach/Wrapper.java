package dev.crispy.internal.spring.bean.reach;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.spi.BeanInterceptor;
import dev.crispy.internal.spi.ObjectState;
import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spi.Wrappers;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Stands in front of a bean as a generated subclass, and passes each call on. It needs no agent. */
public final class Wrapper implements InvocationHandler {
    final Object bean;

    private volatile @Nullable BeanInterceptor interceptor;

    private Wrapper(Object bean) {
        this.bean = bean;
    }

    /**
     * A wrapper around the bean, or the bean itself if it cannot be subclassed or copied.
     *
     * @param markers further interfaces for a wrapper that extends the bean's own class
     */
    public static Object around(Object bean, List<Class<?>> markers) {
        Class<?> type = bean.getClass();
        boolean isSubclassed = !type.isHidden() && !Proxy.isProxyClass(type) && !ClassOrigins.isJdk(type);

        Object wrapper = isSubclassed
                ? Wrappers.newWrapper(type, markers, new Wrapper(bean))
                : Wrappers.newWrapper(
                        ClassOrigins.isJdk(type) ? SharedJdkObjects.visibleClassOf(bean) : Object.class,
                        ClassUtils.getAllInterfacesAsSet(bean).stream()
                                .filter(Wrappers::mayName)
                                .toList(),
                        new Wrapper(bean));
        try {
            if (wrapper != null && isSubclassed) {
                // Copy the fields, for code that reads them from the wrapper by reflection.
                ObjectState.copyFields(bean, wrapper, field -> true);
            }
            return wrapper == null ? bean : wrapper;
        } catch (CrispyException finalFieldsAreDenied) {
            return bean;
        }
    }

    static @Nullable Wrapper of(Object object) {
        return Wrappers.handlerOf(object) instanceof Wrapper wrapper ? wrapper : null;
    }

    /**
     * True for a lambda or a JDK object, which is never woven. Such self-calls as can be seen then pass through this
     * wrapper.
     */
    boolean isOnlyWay() {
        return bean.getClass().isHidden() || ClassOrigins.isJdk(bean.getClass());
    }

    /** Starts reporting calls to the spy. The result holds no reference to the bean. */
    InterceptionPoint open(SpyHandle spy, BeanInstance instance) {
        boolean isOnlyWay = isOnlyWay();
        InterceptionPoint place = () -> isOnlyWay;
        interceptor = new BeanInterceptor(spy, bean.getClass(), /* isOutsideAdvice= */ false, instance.filterAt(place));
        return place;
    }

    @Override
    public @Nullable Object invoke(Object wrapper, Method method, @Nullable Object[] arguments) throws Throwable {
        BeanInterceptor open = interceptor;
        if (!method.getDeclaringClass().isInstance(bean)) {
            // This is writeReplace: the bean is serialized in place of its wrapper.
            return bean;
        }
        return open == null || open.isDormant()
                ? forward(wrapper, method, arguments)
                : open.enter(wrapper, method, arguments, (others, unused) -> forward(wrapper, method, others));
    }

    private @Nullable Object forward(Object wrapper, Method method, @Nullable Object[] arguments) throws Throwable {
        // A lambda cannot be woven, so its default methods must call it through the wrapper to be seen.
        if (bean.getClass().isHidden() && method.isDefault() && !ClassOrigins.isJdk(method.getDeclaringClass())) {
            return Wrappers.invokeDefault(method, wrapper, arguments);
        }
        boolean asksIdentity = ReflectionUtils.isEqualsMethod(method) && arguments[0] == wrapper;
        Object result = Wrappers.invoke(method, bean, asksIdentity ? new Object[] {bean} : arguments);
        return result == bean && method.getReturnType().isInstance(wrapper) ? wrapper : result;
    }
}
