package dev.crispy.internal.jvm.weave;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.guard.CopyOnWriteArray;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.bytecode.ClassFiles;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import net.bytebuddy.jar.asm.ClassReader;
import org.jspecify.annotations.Nullable;

/** Makes the agent weave each subtype of one type as it loads, for as long as the type's instances are spied on. */
public final class SubtypeTracker {
    public static final Set<MemberKind> WEAVINGS = Set.of(MemberKind.INSTANCE_METHODS, MemberKind.CONSTRUCTORS);

    private static final CopyOnWriteArray<SubtypeTracker> FOLLOWED = new CopyOnWriteArray<>(new SubtypeTracker[0]);

    private final boolean isOfJdk;
    private final Map<String, Boolean> isSubtype = new ConcurrentHashMap<>();
    private volatile @Nullable CrispyException failure;

    private SubtypeTracker(Class<?> type) {
        this.isOfJdk = ClassOrigins.isJdk(type);
        isSubtype.put(ClassFiles.internalName(type), true);
    }

    /** Starts tracking the type's subtypes, until {@link #stop}. */
    public static SubtypeTracker of(Class<?> type) {
        SubtypeTracker subtypes = new SubtypeTracker(type);
        // Run the search once to load its classes. Loading them from inside the transformer could cause a
        // ClassCircularityError.
        subtypes.extendsAny(SubtypeTracker.class.getClassLoader(), ClassFiles.reader(ClassFiles.own(Warmup.class)));
        FOLLOWED.add(subtypes);
        return subtypes;
    }

    /**
     * False for a generated subclass that forwards to another instance. That instance is woven too, so each call would
     * count twice.
     */
    public static boolean isEligible(String className) {
        return !ClassOrigins.isCglib(className) && !className.contains(ClassOrigins.CRISPY_MARK);
    }

    /** Registers a subtype that is loaded already. It may be generated, and so have no class file to search. */
    public void include(Class<?> loaded) {
        isSubtype.put(ClassFiles.internalName(loaded), true);
    }

    public void stop() {
        FOLLOWED.remove(this);
    }

    /** Why a subtype that loaded later could not be woven; null if all were. */
    public @Nullable CrispyException failure() {
        return failure;
    }

    public void failed(CrispyException cause) {
        failure = cause;
    }

    static boolean areFollowed() {
        return FOLLOWED.all().length > 0;
    }

    /** The trackers whose type the loading class is a subtype of. */
    static List<SubtypeTracker> following(@Nullable ClassLoader loader, String name, byte[] bytes) {
        List<SubtypeTracker> followers = new ArrayList<>();
        for (SubtypeTracker each : FOLLOWED.all()) {
            if ((each.isOfJdk || !ClassOrigins.isJdk(loader))
                    && isEligible(name)
                    && each.extendsAny(loader, ClassFiles.reader(bytes))) {
                each.isSubtype.put(name, true);
                followers.add(each);
            }
        }
        return followers;
    }

    /**
     * Reads the supertypes' class files instead of loading them. The JVM loads supertypes after it has transformed a
     * class, and does not transform a class that a transformer loads.
     */
    private boolean extendsAny(@Nullable ClassLoader loader, ClassReader type) {
        for (String parent : type.getInterfaces()) {
            if (isSubtype(loader, parent)) {
                return true;
            }
        }
        return type.getSuperName() != null && isSubtype(loader, type.getSuperName());
    }

    private boolean isSubtype(@Nullable ClassLoader loader, String name) {
        Boolean known = isSubtype.get(name);
        if (known != null) {
            return known;
        }
        byte[] bytes = !isOfJdk && name.startsWith("java/") ? null : ClassFiles.of(loader, name);
        boolean found = bytes != null && extendsAny(loader, ClassFiles.reader(bytes));
        isSubtype.put(name, found);
        return found;
    }
}
