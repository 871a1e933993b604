package dev.crispy.internal.base.value;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Looks behind the wrappers that {@code Collections.unmodifiableList}, {@code synchronizedMap} and their like return. */
public final class CollectionViews {
    private static final Pattern VIEW =
            Pattern.compile("java\\.util\\.Collections\\$(Unmodifiable|Synchronized|Checked)\\w+");

    /**
     * The wrappers' fields are closed to reflection. Serialization offers each object that they refer to for replacement,
     * though, before it reads anything of that object.
     */
    private static final class Probe extends ObjectOutputStream {
        @Nullable
        Object backing;

        Probe() throws IOException {
            super(OutputStream.nullOutputStream());
            enableReplaceObject(true);
        }

        @Override
        protected @Nullable Object replaceObject(Object part) {
            if (isView(part.getClass())) {
                return part;
            }
            if (backing == null && (part instanceof Collection || part instanceof Map)) {
                backing = part;
            }
            return null;
        }
    }

    private CollectionViews() {}

    static boolean isView(Class<?> type) {
        return type.getName().startsWith("java.util.Collections$")
                && VIEW.matcher(type.getName()).matches();
    }

    /** The collection inside all the wrappers; the value itself if it is no wrapper, or if that cannot be told. */
    public static Object backingOf(Object value) {
        if (!isView(value.getClass())) {
            return value;
        }
        try (Probe probe = new Probe()) {
            probe.writeObject(value);
            return Objects.requireNonNullElse(probe.backing, value);
        } catch (IOException notSerializable) {
            return value;
        }
    }
}
