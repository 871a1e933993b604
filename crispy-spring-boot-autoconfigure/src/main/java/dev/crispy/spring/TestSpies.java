package dev.crispy.spring;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.guard.ReentryGuard;
import dev.crispy.internal.spring.bean.BeanSpies;
import dev.crispy.internal.spring.bean.BeanTarget;
import dev.crispy.internal.spring.choice.BeanRequest;
import dev.crispy.internal.spy.Settings;
import dev.crispy.internal.spy.SpyTarget;
import dev.crispy.internal.spy.SpyTargets;
import dev.crispy.internal.world.World;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Gives one test, or one test class, the beans and the spies that it asked for. */
final class TestSpies {
    private record Chosen(SpyDeclaration declaration, Settings settings) {}

    private final BeanSpies spies;
    private final Map<SpyTarget, Chosen> chosen = new LinkedHashMap<>();
    private final List<SpyTarget> doubles = new ArrayList<>();

    TestSpies(ApplicationContext context) {
        this.spies = BeanSpies.of(context);
        spies.endStartup();
    }

    /** Fills the instance's own fields. */
    void inject(Object instance) {
        SpyDeclaration.of(instance.getClass()).stream()
                .filter(declaration -> declaration.element() instanceof Field)
                .forEach(declaration -> inject(declaration, instance));
    }

    /** The bean for a declaration, which is now known to {@code Crispy.spy}. */
    Object beanFor(SpyDeclaration declaration, Class<?> testClass) {
        return declaration.attempt(() -> {
            BeanRequest choice = declaration.choiceIn(testClass);
            String name = spies.nameOf(choice);
            return spies.spiedBean(name, choice.type());
        });
    }

    /** Notes what the instance and the instances around it ask for, among the declarations that pass. */
    void choose(Class<?> testClass, @Nullable Object instance, Predicate<SpyDeclaration> isUsed) {
        for (SpyDeclaration declaration : SpyDeclaration.of(testClass)) {
            if (isUsed.test(declaration)) {
                choose(declaration, testClass, instance);
            }
        }
        if (instance != null) {
            noteDoubles(instance);
        }
        if (ClassUtils.isInnerClass(testClass)) {
            Object outer = instance == null ? null : outerInstanceOf(instance);
            choose(outer == null ? testClass.getEnclosingClass() : outer.getClass(), outer, isUsed);
        }
    }

    void choose(SpyDeclaration declaration, Class<?> testClass, @Nullable Object instance) {
        SpyTarget target = instance != null && declaration.element() instanceof Field field
                ? targetIn(field, declaration, instance)
                : null;
        // The field of an outer instance may hold a bean of the outer class's own context.
        String name = target instanceof BeanTarget bean
                ? bean.beanName()
                : declaration.attempt(() -> spies.nameOf(declaration.choiceIn(testClass)));

        SpyTarget found = target != null ? target : declaration.attempt(() -> spies.choose(name));
        Chosen earlier = chosen.get(found);
        chosen.put(
                found,
                new Chosen(
                        declaration,
                        declaration.applyTo(earlier == null ? spies.settingsFor(name, found) : earlier.settings)));
    }

    /** Wakes the chosen spies for as long as the world lasts. */
    void holdFor(World world) {
        world.limitBy(spies.limits());
        // In a parallel run, this makes a double's calls on other threads count for the test that declared it.
        ReentryGuard.run(() -> doubles.forEach(SpyTarget::recording));
        ReentryGuard.run(() -> chosen.forEach((target, choice) -> choice.declaration.attempt(() -> {
            target.accept(choice.settings);
            target.subscribe(world, choice.settings);
            return target;
        })));
    }

    /** The field is filled anew if its context has been replaced, as {@code @DirtiesContext} does. */
    private @Nullable SpyTarget targetIn(Field field, SpyDeclaration declaration, Object instance) {
        Object value = valueOf(field, instance);
        return value != null && SpyTargets.of(value) instanceof BeanTarget target
                ? target
                : SpyTargets.of(inject(declaration, instance));
    }

    private Object inject(SpyDeclaration declaration, Object instance) {
        Field field = (Field) declaration.element();
        if (Modifier.isStatic(field.getModifiers())) {
            throw new CrispyException("Cannot use @CrispySpy on " + declaration
                    + ": it is static, but a spy is chosen for each test. Remove static.");
        }
        Object bean = beanFor(declaration, instance.getClass());
        ReflectionUtils.makeAccessible(field);
        ReflectionUtils.setField(field, instance, bean);
        return bean;
    }

    private void noteDoubles(Object instance) {
        ReflectionUtils.doWithFields(
                instance.getClass(),
                field -> {
                    Object value = valueOf(field, instance);
                    SpyTarget target = value == null ? null : SpyTargets.of(value);
                    if (target != null) {
                        doubles.add(target);
                    }
                },
                field -> AnnotatedElementUtils.isAnnotated(field, CrispyDouble.class));
    }

    /** Null if the compiler left the reference out, which it does only where nothing uses it. */
    private static @Nullable Object outerInstanceOf(Object inner) {
        return Arrays.stream(inner.getClass().getDeclaredFields())
                .filter(field -> field.isSynthetic() && field.getName().startsWith("this$"))
                .findFirst()
                .map(field -> valueOf(field, inner))
                .orElse(null);
    }

    private static @Nullable Object valueOf(Field field, Object instance) {
        ReflectionUtils.makeAccessible(field);
        return ReflectionUtils.getField(field, instance);
    }
}
