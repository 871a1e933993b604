package dev.crispy.internal.spi;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.value.Origin;
import dev.crispy.internal.jvm.bytecode.ClassFiles;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.mockito.MockitoInternals;
import java.util.List;

/** Tells where a class or an object comes from. */
public final class Provenance {
    private Provenance() {}

    /** The class, its superclasses and then its interfaces. */
    public static List<Class<?>> hierarchy(Class<?> type) {
        return Types.hierarchy(type);
    }

    public static boolean isJdk(Class<?> type) {
        return Origin.isJdk(type);
    }

    /** Whether the class is the application's own, which is compiled into a folder. A jar may be any library's. */
    public static boolean isApplications(Class<?> type) {
        return ClassFiles.folderOf(type) != null;
    }

    /** Whether a proxy library, or Crispy, generated the class. */
    public static boolean isProxy(Class<?> type) {
        return Origin.isProxy(type);
    }

    public static boolean isMockitoMock(Object object) {
        return ReentryGuard.call(() -> MockitoInternals.isMock(object));
    }
}
