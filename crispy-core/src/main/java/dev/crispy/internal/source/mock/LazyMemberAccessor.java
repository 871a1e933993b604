package dev.crispy.internal.source.mock;

import dev.crispy.internal.jvm.agent.PrivateAccess;
import dev.crispy.internal.jvm.type.Callers;
import java.io.IOException;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mockito.Mockito;
import org.mockito.plugins.MemberAccessor;

/**
 * Serves Mockito by plain reflection where that will do. Mockito's own accessor attaches an agent as soon as it is made,
 * whichever maker is in use.
 */
public final class LazyMemberAccessor implements MemberAccessor {
    private static final class Mockitos {
        static final MemberAccessor ACCESSOR = Mockito.framework().getPlugins().getDefaultPlugin(MemberAccessor.class);
    }

    /**
     * Makes this the accessor if Mockito is loading its plug-ins now, and the user has named none. Mockito asks the
     * thread's loader for that one right after the maker. A file in Crispy's jar would also reach those who never chose the maker.
     */
    public static void offer() {
        Thread thread = Thread.currentThread();
        ClassLoader own = thread.getContextClassLoader();
        if (own != null
                && Callers.WALKER.walk(
                        frames -> frames.anyMatch(frame -> frame.getClassName().endsWith(".plugins.PluginRegistry")))) {
            thread.setContextClassLoader(new ClassLoader(own) {
                @Override
                public Enumeration<URL> getResources(String name) throws IOException {
                    thread.setContextClassLoader(own);
                    Enumeration<URL> found = own.getResources(name);
                    return found.hasMoreElements() || !name.endsWith(MemberAccessor.class.getName())
                            ? found
                            : Collections.enumeration(
                                    Stream.ofNullable(LazyMemberAccessor.class.getResource("member-accessor"))
                                            .toList());
                }
            });
        }
    }

    @Override
    public Object newInstance(Constructor<?> constructor, Object... arguments)
            throws InstantiationException, InvocationTargetException, IllegalAccessException {
        return suitsReflection(constructor)
                ? constructor.newInstance(arguments)
                : Mockitos.ACCESSOR.newInstance(constructor, arguments);
    }

    @Override
    public Object newInstance(Constructor<?> constructor, OnConstruction around, Object... arguments)
            throws InstantiationException, InvocationTargetException, IllegalAccessException {
        return Mockitos.ACCESSOR.newInstance(constructor, around, arguments);
    }

    @Override
    public @Nullable Object invoke(Method method, Object target, Object... arguments)
            throws InvocationTargetException, IllegalAccessException {
        try {
            // The inline maker would take reflection for the caller of a mock.
            return InlineMaker.ifStarted() == null && suitsReflection(method)
                    ? method.invoke(target, arguments)
                    : Mockitos.ACCESSOR.invoke(method, target, arguments);
        } catch (InvocationTargetException e) {
            Callers.hideIn(e.getTargetException());
            throw e;
        }
    }

    @Override
    public @Nullable Object get(Field field, Object target) throws IllegalAccessException {
        return suitsReflection(field) ? field.get(target) : Mockitos.ACCESSOR.get(field, target);
    }

    @Override
    public void set(Field field, Object target, @Nullable Object value) throws IllegalAccessException {
        if (suitsReflection(field)) {
            field.set(target, value);
        } else {
            Mockitos.ACCESSOR.set(field, target, value);
        }
    }

    private static <T extends AccessibleObject & Member> boolean suitsReflection(T member) {
        return PrivateAccess.isOpen(member.getDeclaringClass()) && member.trySetAccessible();
    }
}
