package dev.crispy.internal.spring.bean;

import dev.crispy.internal.concurrent.IdentityTable;
import dev.crispy.internal.spy.SpyTargets;
import dev.crispy.internal.type.Instantiator;
import dev.crispy.internal.type.Types;
import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopConfigException;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.support.AopUtils;
import org.springframework.cglib.proxy.Callback;
import org.springframework.cglib.proxy.Factory;
import org.springframework.cglib.proxy.MethodInterceptor;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ReflectionUtils;

/** What Crispy needs to know about Spring's proxies. */
final class Proxies {
    /** A repository or an HTTP client: its interceptors are its implementation, not advice around one. */
    private static final IdentityTable<Boolean> BY_NATURE = new IdentityTable<>();

    /** Proxies that exist only for a spy. */
    private static final IdentityTable<Boolean> OWN = new IdentityTable<>();

    private static final IdentityTable<WeakReference<Object>> OWN_BY_TARGET = new IdentityTable<>();

    private static final ClassValue<Boolean> IS_SAFE = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return wouldBehaveTheSame(type);
        }
    };

    private Proxies() {}

    static void noteBirth(Object bean) {
        if (bean instanceof Advised) {
            BY_NATURE.put(bean, true);
        }
    }

    /** The proxies around the bean's implementation, outermost first. */
    static List<Advised> layersOf(Object bean) {
        List<Advised> layers = new ArrayList<>();
        for (Object each = bean, inner = innerOf(each); inner != null; each = inner, inner = innerOf(each)) {
            layers.add((Advised) each);
        }
        return layers;
    }

    static Object implementationOf(Object bean) {
        Object inner = innerOf(bean);
        return inner == null ? bean : implementationOf(inner);
    }

    /** Whether the proxy would not be there without Crispy. */
    static boolean isOwn(Advised layer) {
        return OWN.get(layer) != null && layer.getAdvisorCount() == 0;
    }

    /** A proxy without advice for the spy to join, or the bean itself if a proxy would change how it behaves. */
    static Object wrap(Object bean, @Nullable ClassLoader loader) {
        Class<?> type = bean.getClass();
        if (!IS_SAFE.get(type)) {
            return bean;
        }
        WeakReference<Object> earlier = OWN_BY_TARGET.get(bean);
        Object reused = earlier == null ? null : earlier.get();
        if (reused != null && SpyTargets.of(reused) != null) {
            return reused;
        }
        ProxyFactory factory = new ProxyFactory(bean);
        factory.setProxyTargetClass(!Proxy.isProxyClass(type) && !type.isHidden());
        try {
            Object proxy = factory.getProxy(Types.isJdk(type) ? loader : type.getClassLoader());
            OWN.put(proxy, true);
            OWN_BY_TARGET.put(bean, new WeakReference<>(proxy));
            return proxy;
        } catch (AopConfigException | IllegalArgumentException | LinkageError cannotBeProxied) {
            return bean;
        }
    }

    /** Reuses the class of a CGLIB proxy, which spares generating another for each bean; null for anything else. */
    static @Nullable Object standInFor(@Nullable Object proxy, InvocationHandler handler) {
        if (!(proxy instanceof Factory original) || !AopUtils.isCglibProxy(proxy)) {
            return null;
        }
        MethodInterceptor noting = (self, method, arguments, unused) -> handler.invoke(self, method, arguments);
        Factory standIn = (Factory) Instantiator.of(proxy.getClass());
        standIn.setCallbacks(Arrays.stream(original.getCallbacks())
                .map(each -> each instanceof MethodInterceptor ? noting : each)
                .toArray(Callback[]::new));
        return standIn;
    }

    private static @Nullable Object innerOf(Object bean) {
        return BY_NATURE.get(bean) == null ? AopProxyUtils.getSingletonTarget(bean) : null;
    }

    private static boolean wouldBehaveTheSame(Class<?> type) {
        if (Proxy.isProxyClass(type) || type.isHidden()) {
            return true;
        }
        if (Modifier.isFinal(type.getModifiers())
                || type.isSealed()
                || Types.isJdk(type)
                || Enum.class.isAssignableFrom(type)
                || Serializable.class.isAssignableFrom(type)) {
            return false;
        }
        try {
            return Types.hierarchy(type).stream()
                    .filter(each -> each != Object.class && !each.isInterface())
                    .allMatch(each -> Arrays.stream(each.getDeclaredFields()).allMatch(Proxies::isOutOfReach)
                            && Arrays.stream(each.getDeclaredMethods()).allMatch(method -> isForwarded(method, type)));
        } catch (LinkageError missingClass) {
            return false;
        }
    }

    /** A proxy has fields of its own, which stay empty. */
    private static boolean isOutOfReach(Field field) {
        return field.isSynthetic() || (field.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC)) != 0;
    }

    private static boolean isForwarded(Method method, Class<?> type) {
        if (method.isSynthetic() || Modifier.isStatic(method.getModifiers())) {
            return true;
        }
        // Spring calls an annotated private method on the proxy, or refuses to start.
        if (Modifier.isPrivate(method.getModifiers())) {
            return method.getAnnotations().length == 0;
        }
        // A proxy answers equals and hashCode itself, and runs a suspend function through Reactor.
        return Types.isOverridable(method, type)
                && !ReflectionUtils.isEqualsMethod(method)
                && !ReflectionUtils.isHashCodeMethod(method)
                && !KotlinDetector.isSuspendingFunction(method);
    }
}
