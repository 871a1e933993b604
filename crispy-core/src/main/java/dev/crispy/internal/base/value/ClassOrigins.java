package dev.crispy.internal.base.value;

import java.io.File;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.security.CodeSource;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells where a class comes from: the JDK, the application, the compiler or a proxy library. */
public final class ClassOrigins {
    /** In the name of each class that Crispy generates. Frameworks take two dollar signs for a generated subclass. */
    public static final String CRISPY_MARK = "$$Crispy";

    /** In the name of each class that Mockito generates. Mockito leaves their frames out of its messages. */
    public static final String MOCKITO_MARK = "$MockitoMock$";

    public static final String HIBERNATE_MARK = "$HibernateProxy";

    private static final Pattern ORGANISATION = Pattern.compile("^((?:io|com)\\.github\\.\\w+\\.|(?:\\w+\\.){1,2}).*");
    private static final Set<String> APPLICATION_PACKAGES = ConcurrentHashMap.newKeySet();

    private static final ClassValue<Boolean> IS_IN_FOLDER = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return folderOf(type) != null;
        }
    };

    private ClassOrigins() {}

    public static boolean isCglib(String className) {
        return className.contains("CGLIB$$");
    }

    public static boolean isJdk(Class<?> type) {
        return isJdk(type.getClassLoader()) && !Proxy.isProxyClass(type);
    }

    public static boolean isJdk(@Nullable ClassLoader loader) {
        return loader == null || loader == ClassLoader.getPlatformClassLoader();
    }

    /**
     * True for a class of the application or its tests. That is one which is compiled into a folder, or one in a jar
     * whose package starts like that of a Spring test class, as the classes of another module do.
     */
    public static boolean isApplications(Class<?> type) {
        String name = type.getName();
        if (name.startsWith("dev.crispy.internal.")) {
            return false;
        }
        for (String prefix : APPLICATION_PACKAGES) {
            if (name.startsWith(prefix)) {
                return true;
            }
        }
        return IS_IN_FOLDER.get(type);
    }

    /** Counts the organisation's package of the test class, such as {@code com.acme}, as the application's. */
    public static void noteTestClass(Class<?> testClass) {
        String organisation = ORGANISATION.matcher(testClass.getName()).replaceFirst("$1");
        if (!organisation.equals("org.springframework.")) {
            APPLICATION_PACKAGES.add(organisation);
        }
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
                || isCglib(name)
                || name.contains(CRISPY_MARK)
                || name.contains(HIBERNATE_MARK)
                || name.contains(MOCKITO_MARK);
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
