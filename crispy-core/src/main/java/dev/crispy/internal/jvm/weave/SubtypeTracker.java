package dev.crispy.internal.jvm.weave;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.guard.CopyOnWriteArray;
import dev.crispy.internal.base.value.Origin;
import dev.crispy.internal.jvm.bytecode.ClassFiles;
import dev.crispy.internal.jvm.subclass.ForwardingClass;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import net.bytebuddy.jar.asm.ClassReader;
import org.jspecify.annotations.Nullable;

/** Has the subtypes of one type woven as they load, for as long as a spy of its instances lasts. */
public final class SubtypeTracker {
    public static final Set<MemberKind> WEAVINGS = Set.of(MemberKind.INSTANCE_METHODS, MemberKind.CONSTRUCTORS);

    private static final CopyOnWriteArray<SubtypeTracker> FOLLOWED = new CopyOnWriteArray<>(new SubtypeTracker[0]);

    private final boolean isOfJdk;
    private final Map<String, Boolean> isSubtype = new ConcurrentHashMap<>();
    private volatile @Nullable CrispyException failure;

    private SubtypeTracker(Class<?> type) {
        this.isOfJdk = Origin.isJdk(type);
        isSubtype.put(ClassFiles.internalName(type), true);
    }

    /** Starts following. */
    public static SubtypeTracker of(Class<?> type) {
        SubtypeTracker subtypes = new SubtypeTracker(type);
        // A dry run loads what the search needs; loading it from inside the transformer could go in a circle.
        subtypes.extendsAny(SubtypeTracker.class.getClassLoader(), ClassFiles.reader(ClassFiles.own(Warmup.class)));
        FOLLOWED.add(subtypes);
        return subtypes;
    }

    /** A class-based proxy is left out: its target is an instance too, and would make each call count twice. */
    public static boolean isEligible(String className) {
        return !className.contains("CGLIB$$") && !className.contains(ForwardingClass.MARK);
    }

    /** Notes a subtype that may have no class file to look at. */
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

    /** The followers that a loading class is a subtype for. */
    static List<SubtypeTracker> following(@Nullable ClassLoader loader, String name, byte[] bytes) {
        List<SubtypeTracker> followers = new ArrayList<>();
        for (SubtypeTracker each : FOLLOWED.all()) {
            if ((each.isOfJdk || !Origin.isJdk(loader))
                    && isEligible(name)
                    && each.extendsAny(loader, ClassFiles.reader(bytes))) {
                each.isSubtype.put(name, true);
                followers.add(each);
            }
        }
        return followers;
    }

    /** The JVM loads a class's parents after it, and would not show them to a transformer that loaded them itself. */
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
