package dev.crispy.junit;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.value.Fields;
import dev.crispy.internal.call.spy.Settings;
import dev.crispy.internal.call.spy.SpyTargets;
import dev.crispy.internal.junit.JupiterWorlds;
import dev.crispy.internal.jvm.agent.PrivateAccess;
import dev.crispy.internal.jvm.bytecode.SourceNames;
import dev.crispy.internal.jvm.type.TypeView;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.query.SpyViews;
import dev.crispy.internal.source.DoubleFactory;
import dev.crispy.internal.source.DoubleTarget;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.TestInstancePostProcessor;
import org.junit.platform.commons.support.AnnotationSupport;

/** Makes the doubles for {@link TestDouble}. */
final class TestDoubleExtension implements TestInstancePostProcessor, ParameterResolver {
    @Override
    public ExtensionContextScope getTestInstantiationExtensionContextScope(ExtensionContext root) {
        return ExtensionContextScope.TEST_METHOD;
    }

    @Override
    public void postProcessTestInstance(Object instance, ExtensionContext context) {
        ReentryGuard.run(() -> AnnotationSupport.findAnnotatedFields(instance.getClass(), TestDouble.class)
                .forEach(field -> fill(field, instance, context)));
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return parameter.isAnnotated(TestDouble.class);
    }

    @Override
    public Object resolveParameter(ParameterContext resolved, ExtensionContext context) {
        Parameter parameter = resolved.getParameter();
        Class<?> testClass =
                resolved.getTarget().<Class<?>>map(Object::getClass).orElseGet(context::getRequiredTestClass);
        return ReentryGuard.call(() -> newDouble(
                viewOf(testClass, context).resolve(parameter.getParameterizedType()),
                SourceNames.of(parameter.getDeclaringExecutable(), resolved.getIndex()),
                context));
    }

    private static void fill(Field field, Object instance, ExtensionContext context) {
        field.setAccessible(true);
        if (Modifier.isStatic(field.getModifiers())) {
            throw refusal(field, "it is static, and each test needs a double of its own. Remove static.");
        }
        Object present = Fields.read(field, instance);
        // Kotlin may put the annotation of a constructor's property on both the parameter and the field.
        if (present != null && SpyTargets.of(present) instanceof DoubleTarget) {
            return;
        }
        if (present != null || Modifier.isFinal(field.getModifiers())) {
            throw refusal(
                    field,
                    "it is final, or has a value already. Declare it without either; in Kotlin, use lateinit var.");
        }
        TypeView type = viewOf(instance.getClass(), context).resolve(field.getGenericType());
        String obstacle = DoubleFactory.obstacle(type.raw());
        if (obstacle != null) {
            throw refusal(field, obstacle);
        }
        PrivateAccess.write(field, instance, newDouble(type, field.getName(), context));
    }

    /** The test class, with the type arguments of the test classes that it runs inside. */
    private static TypeView viewOf(Class<?> testClass, ExtensionContext context) {
        TypeView view = TypeView.of(testClass);
        for (ExtensionContext each = context;
                each != null;
                each = each.getParent().orElse(null)) {
            Class<?> outer = each.getTestClass().orElse(testClass);
            view = outer == testClass ? view : view.inside(outer);
        }
        return view;
    }

    private static Object newDouble(TypeView type, @Nullable String name, ExtensionContext context) {
        return SpyViews.newDouble(
                type,
                Settings.Unstubbed.RETURNS_EMPTY,
                JupiterWorlds.of(context),
                new Settings.Option(settings ->
                        (name == null ? settings : settings.named(name)).with(Settings.Flag.TYPED_RESULTS)));
    }

    private static CrispyException refusal(Field field, String obstacle) {
        return new CrispyException("Cannot use @TestDouble on field " + Types.nameOf(field.getDeclaringClass()) + "."
                + field.getName() + ": " + obstacle);
    }
}
