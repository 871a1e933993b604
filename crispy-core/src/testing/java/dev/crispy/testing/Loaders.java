package dev.crispy.testing;

import java.io.IOException;
import java.io.InputStream;

/** Defines classes in a loader that sees nothing but the JDK. */
public final class Loaders extends ClassLoader {
    public Loaders() {
        super(getPlatformClassLoader());
    }

    public Class<?> define(String name, byte[] bytes) {
        return defineClass(name, bytes, 0, bytes.length);
    }

    public Class<?> copy(Class<?> type) throws IOException {
        try (InputStream in = type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
            return define(type.getName(), in.readAllBytes());
        }
    }
}
