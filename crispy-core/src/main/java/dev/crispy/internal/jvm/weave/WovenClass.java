package dev.crispy.internal.jvm.weave;

import dev.crispy.internal.base.guard.IdentityTable;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.bytecode.ClassFiles;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The weaving state of one class. It is identified by loader and name, because a class may be woven while it is
 * loading, before its {@code Class} object exists.
 */
public final class WovenClass {
    private static final IdentityTable<Map<String, WovenClass>> BY_LOADER = new IdentityTable<>();
    private static final Object BOOT_LOADER = new Object();

    /**
     * The members that the transformer should weave. They are added to {@link #done} once the JVM has accepted the new
     * code.
     */
    final Set<MemberKind> wanted = ConcurrentHashMap.newKeySet();

    final Set<MemberKind> done = ConcurrentHashMap.newKeySet();
    volatile boolean wrapsMockito;

    private final WeakReference<@Nullable ClassLoader> loader;
    private final String name;
    private final boolean isJdk;
    private final Map<String, WovenMethod> sites = new HashMap<>();
    private volatile WeakReference<@Nullable Class<?>> type = new WeakReference<>(null);
    private volatile int watchers;

    private WovenClass(@Nullable ClassLoader loader, String name) {
        this.loader = new WeakReference<>(loader);
        this.name = name;
        this.isJdk = ClassOrigins.isJdk(loader);
    }

    static WovenClass of(Class<?> type) {
        WovenClass woven = of(type.getClassLoader(), ClassFiles.internalName(type));
        woven.type = new WeakReference<>(type);
        return woven;
    }

    static synchronized WovenClass of(@Nullable ClassLoader loader, String internalName) {
        Object key = loader == null ? BOOT_LOADER : loader;
        Map<String, WovenClass> classes = BY_LOADER.get(key);
        if (classes == null) {
            classes = new ConcurrentHashMap<>();
            BY_LOADER.put(key, classes);
        }
        classes.putIfAbsent(internalName, new WovenClass(loader, internalName));
        return Objects.requireNonNull(classes.get(internalName));
    }

    static @Nullable WovenClass find(@Nullable ClassLoader loader, String internalName) {
        Map<String, WovenClass> classes = BY_LOADER.get(loader == null ? BOOT_LOADER : loader);
        return classes == null ? null : classes.get(internalName);
    }

    public String internalName() {
        return name;
    }

    public Class<?> type() {
        Class<?> known = type.get();
        if (known == null) {
            try {
                known = Class.forName(name.replace('/', '.'), false, loader.get());
            } catch (ClassNotFoundException e) {
                throw new IllegalStateException("A class whose code is running cannot be found: " + name, e);
            }
            type = new WeakReference<>(known);
        }
        return known;
    }

    public boolean isJdk() {
        return isJdk;
    }

    /** Whether Mockito's advice runs inside Crispy's in this class. */
    public boolean wrapsMockito() {
        return wrapsMockito;
    }

    /**
     * True while some instance of the class is spied on. Otherwise woven code skips the look-up of its receiver, which
     * would have to compute an identity hash.
     */
    public boolean isWatched() {
        return watchers != 0;
    }

    public synchronized void addWatchers(int change) {
        watchers += change;
    }

    synchronized WovenMethod site(String method, String descriptor, MemberKind kind) {
        String key = method.concat(descriptor);
        WovenMethod site = sites.get(key);
        if (site == null) {
            site = WovenMethod.add(this, key, kind);
            sites.put(key, site);
        }
        return site;
    }
}
