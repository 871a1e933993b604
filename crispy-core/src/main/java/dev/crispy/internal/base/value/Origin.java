package dev.crispy.internal.base.value;

import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/** Tells who made a class: the JDK, the compiler or a proxy library. */
public final class Origin {
    private Origin() {}

    public static boolean isJdk(Class<?> type) {
        return isJdk(type.getClassLoader()) && !Proxy.isProxyClass(type);
    }

    public static boolean isJdk(@Nullable ClassLoader loader) {
        return loader == null || loader == ClassLoader.getPlatformClassLoader();
    }

    public static boolean isLambda(Class<?> type) {
        return type.isHidden() && type.isSynthetic();
    }

    public static boolean isProxy(Class<?> type) {
        String name = type.getName();
        return Proxy.isProxyClass(type)
                || name.contains("CGLIB$$")
                || name.contains("$$Crispy")
                || name.contains("$HibernateProxy")
                || name.contains("$MockitoMock$");
    }

    /** The class itself if it is the JDK's, or else its nearest superclass that is. */
    public static Class<?> jdkBaseOf(Class<?> type) {
        Class<?> base = type;
        while (!isJdk(base)) {
            base = base.getSuperclass();
        }
        return base;
    }
}
