package dev.crispy.internal.spring.bean.reach;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.spi.Wrappers;
import java.lang.reflect.Modifier;
import java.nio.file.FileSystems;
import java.time.Clock;
import java.time.InstantSource;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;

/** The JDK's objects that the whole JVM uses. In place, a spy would log and answer the calls of every library. */
final class SharedJdkObjects {
    private SharedJdkObjects() {}

    static boolean include(Object bean) {
        return ClassOrigins.isJdk(bean.getClass())
                && !Modifier.isFinal(visibleClassOf(bean).getModifiers())
                && (Stream.of(
                                        Clock.systemUTC(),
                                        InstantSource.system(),
                                        System.out,
                                        System.err,
                                        System.in,
                                        System.getenv(),
                                        System.getProperties(),
                                        FileSystems.getDefault())
                                .anyMatch(shared -> shared == bean)
                        || (bean instanceof ForkJoinPool && bean == ForkJoinPool.commonPool()));
    }

    /** The nearest class that an application can name. */
    static Class<?> visibleClassOf(Object bean) {
        Class<?> type = bean.getClass();
        while (!Wrappers.mayName(type)) {
            type = type.getSuperclass();
        }
        return type;
    }
}
