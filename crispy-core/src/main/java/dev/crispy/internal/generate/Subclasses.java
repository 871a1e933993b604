package dev.crispy.internal.generate;

import static net.bytebuddy.matcher.ElementMatchers.isDeclaredBy;
import static net.bytebuddy.matcher.ElementMatchers.isEquals;
import static net.bytebuddy.matcher.ElementMatchers.isHashCode;
import static net.bytebuddy.matcher.ElementMatchers.isToString;
import static net.bytebuddy.matcher.ElementMatchers.not;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.agent.PrivateAccess;
import dev.crispy.internal.text.ValueText;
import dev.crispy.internal.type.Instantiator;
import dev.crispy.internal.type.Types;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.ClassFileVersion;
import net.bytebuddy.description.modifier.Visibility;
import net.bytebuddy.dynamic.loading.ByteArrayClassLoader;
import net.bytebuddy.dynamic.scaffold.TypeValidation;
import net.bytebuddy.dynamic.scaffold.subclass.ConstructorStrategy;
import net.bytebuddy.implementation.InvocationHandlerAdapter;

/** Generates, without the agent, subclasses that hand every call to a handler. */
public final class Subclasses {
    public static final String MARK = "$CrispyDouble";

    private static final String HANDLER = "crispy$handler";
    private static final AtomicInteger COUNT = new AtomicInteger();
    private static final ClassValue<Field> HANDLERS = new ClassValue<>() {
        @Override
        protected Field computeValue(Class<?> type) {
            try {
                return generate(type).getField(HANDLER);
            } catch (ReflectiveOperationException
                    | IllegalArgumentException
                    | IllegalStateException
                    | IllegalAccessError e) {
                throw cannotSubclass(type, e);
            }
        }
    };

    private Subclasses() {}

    public static Object instantiate(Class<?> type, InvocationHandler handler) {
        Field field = HANDLERS.get(type);
        Object instance = Instantiator.of(field.getDeclaringClass());
        try {
            field.set(instance, handler);
        } catch (IllegalAccessException e) {
            throw cannotSubclass(type, e);
        }
        return instance;
    }

    public static boolean isGenerated(Class<?> type) {
        return type.getName().contains(MARK);
    }

    /** Joins the type's package where that is allowed, to override its package-private methods too. */
    private static Class<?> generate(Class<?> type) throws ReflectiveOperationException {
        boolean joinsPackage = PrivateAccess.isOpen(type) && !Types.isJdk(type);
        String name = (joinsPackage ? "" : "dev.crispy.generated.") + type.getName() + MARK + COUNT.incrementAndGet();
        byte[] bytes = new ByteBuddy(ClassFileVersion.JAVA_V17)
                .with(TypeValidation.DISABLED)
                .subclass(type, ConstructorStrategy.Default.NO_CONSTRUCTORS)
                .name(name)
                .modifiers(Visibility.PUBLIC)
                .defineField(HANDLER, InvocationHandler.class, Visibility.PUBLIC)
                .method(not(isDeclaredBy(Object.class))
                        .or(isEquals())
                        .or(isHashCode())
                        .or(isToString()))
                .intercept(InvocationHandlerAdapter.toField(HANDLER))
                .make()
                .getBytes();
        return joinsPackage
                ? PrivateAccess.to(type).defineClass(bytes)
                : new ByteArrayClassLoader(type.getClassLoader(), Map.of(name, bytes)).loadClass(name);
    }

    private static CrispyException cannotSubclass(Class<?> type, Throwable cause) {
        return new CrispyException(
                "Cannot make a double of " + type.getName() + ": it cannot be subclassed (" + ValueText.of(cause)
                        + "). Use one of its interfaces.",
                cause);
    }
}
