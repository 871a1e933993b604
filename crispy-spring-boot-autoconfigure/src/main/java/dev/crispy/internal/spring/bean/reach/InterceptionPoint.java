package dev.crispy.internal.spring.bean.reach;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** One place at which the calls to one instance of a bean can be seen. */
interface InterceptionPoint {
    /** Whether the bean's calls to itself come by here too. */
    boolean seesSelfCalls();

    /** Why calls to the method never come by here, with the way out; null if they do. */
    default @Nullable String obstacleToSpying(Method method) {
        return null;
    }
}
