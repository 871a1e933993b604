package dev.crispy.internal.base.value;

import java.io.File;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.security.CodeSource;
import org.jspecify.annotations.Nullable;

/** Tells where a class comes from: the JDK, the application, the compiler or a proxy library. */
public final class ClassOrigins {
    private ClassOrigins() {}

    public static boolean isJdk(Class<?> type) {
        return isJdk(type.getClassLoader()) && !Proxy.isProxyClass(type);
    }

    public static boolean isJdk(@Nullable ClassLoader loader) {
        return loader == null || loader == ClassLoader.getPlatformClassLoader();
    }

    /** Whether the class is the application's own, which is compiled into a folder. A jar may be any library's. */
    public static boolean isApplications(Class<?> type) {
        return folderOf(type) != null;
    }

    /** The folder that the class was loaded from, or null for a jar. Characters that a URL escapes are not decoded. */
    public static @Nullable File folderOf(Class<?> type) {
        CodeSource source = type.getProtectionDomain().getCodeSource();
        URL location = source == null ? null : source.getLocation();
        return location != null
                        && location.getProtocol().equals("file")
                        && location.getPath().endsWith("/")
                ? new File(location.getPath())
                : null;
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
