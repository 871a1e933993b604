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
 * A {@code MemberAccessor} that uses plain reflection where that is enough. Mockito's default accessor attaches an
 * agent as soon as it is created, whichever mock maker is in use.
 */
public final class LazyMemberAccessor implements MemberAccessor {
    private static final class Mockitos {
        static final MemberAccessor ACCESSOR = Mockito.framework().getPlugins().getDefaultPlugin(MemberAccessor.class);
    }

    /**
     * Installs this accessor if Mockito is loading its plug-ins now and the user has configured none. Mockito asks the
     * context class loader for the accessor's plug-in file right after it has created the mock maker, so that loader is
     * replaced for one look-up. A plug-in file in Crispy's jar would also affect users who never chose Crispy's maker.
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
            // Once the inline maker is in use, avoid reflection: it would report a reflection frame as the caller of a
            // mock.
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
