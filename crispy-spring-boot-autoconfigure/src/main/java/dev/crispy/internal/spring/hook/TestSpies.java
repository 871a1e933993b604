package dev.crispy.internal.spring.hook;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spi.TestScope;
import dev.crispy.internal.spring.bean.BeanSpies;
import dev.crispy.internal.spring.bean.cache.CacheJournal;
import dev.crispy.internal.spring.hook.declaration.AnnotatedFields;
import dev.crispy.internal.spring.hook.declaration.ChosenSpies;
import dev.crispy.internal.spring.hook.declaration.DeclaredBean;
import dev.crispy.internal.spring.hook.declaration.SpyDeclaration;
import dev.crispy.spring.CrispyDouble;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.context.ApplicationContext;
import org.springframework.core.annotation.AnnotatedElementUtils;

/** Gives one test, or one test class, the beans and the spies that it asks for. */
final class TestSpies {
    private final TestScope scope;
    private final ChosenSpies chosen;
    private final List<Object> instances = new CopyOnWriteArrayList<>();
    private final Map<BeanSpies, CacheJournal.Mark> caches = new ConcurrentHashMap<>();

    private TestSpies(TestScope scope) {
        this.scope = scope;
        this.chosen = new ChosenSpies((spy, settings) -> spy.subscribe(scope, settings));
    }

    static TestSpies of(TestScope scope) {
        return scope.attachment(TestSpies.class, () -> {
            TestSpies spies = new TestSpies(scope);
            scope.ifSkipped(spies::end);
            return spies;
        });
    }

    /** The context's spies. If Crispy is not in the context, the refusal names the declaration that needs it. */
    static BeanSpies spiesIn(ApplicationContext context, SpyDeclaration declaration) {
        return declaration.attempt(
                () -> BeanSpies.of(context)
                        .orElseThrow(
                                () -> new CrispyException(
                                        "Crispy is not in the application context. Give @ContextCustomizerFactories mergeMode = MERGE_WITH_DEFAULTS.")));
    }

    /**
     * Resolves a {@code @CrispySpy} parameter. Its spy starts at once, for the test or class that this thread is
     * running.
     */
    static Object provide(SpyDeclaration declaration, BeanSpies spies, Class<?> testClass) {
        spies.endStartup();
        DeclaredBean bean = DeclaredBean.of(declaration, spies, testClass);
        Object instance = bean.instance();
        TestScope.current().ifPresent(scope -> of(scope).choose(bean, testClass));
        return instance;
    }

    /**
     * Injects the instance's {@code @CrispySpy} fields. Their spies start at once if it is known which test the
     * instance is for.
     */
    static void inject(Object instance, ApplicationContext context) {
        Optional<TestSpies> owner =
                TestScope.current().filter(TestScope::isAwaitingInstance).map(TestSpies::of);
        owner.ifPresent(test -> test.instances.add(instance));
        for (SpyDeclaration field : fieldsOf(instance)) {
            DeclaredBean bean = fill(field, instance, context);
            owner.ifPresent(test -> test.choose(bean, instance.getClass()));
        }
    }

    static List<SpyDeclaration> fieldsOf(Object instance) {
        return SpyDeclaration.of(instance.getClass()).stream()
                .filter(each -> each.element() instanceof Field)
                .toList();
    }

    /**
     * Starts every spy that the test needs: those of its instances, of its enclosing classes, and of its methods'
     * parameters.
     */
    void beginTest(Object instance, Method method, ApplicationContext context) {
        BeanSpies.of(context).ifPresent(this::join);
        List<TestSpies> path = scope.andAbove().map(TestSpies::of).toList();
        path.stream()
                .flatMap(node -> node.chosen.all().stream())
                .filter(choice -> !choice.isOfAClosedContext())
                .forEach(chosen::add);
        Set<Object> known = Collections.newSetFromMap(new IdentityHashMap<>());
        path.forEach(node -> known.addAll(node.instances));
        boolean isNew = known.add(instance);
        for (Object each : known) {
            for (SpyDeclaration field : fieldsOf(each)) {
                // A field is filled anew if its context has been replaced, as @DirtiesContext does.
                if ((isNew && each == instance) || !isStillChosen(field, each)) {
                    choose(fill(field, each, context), each.getClass());
                }
            }
            for (Field field : AnnotatedFields.of(each.getClass(), CrispyDouble.class)) {
                Optional.ofNullable(SpyHandle.of(AnnotatedFields.read(field, each)))
                        .ifPresent(spy -> takeUp(spy, field));
            }
        }
        SpyDeclaration.of(instance.getClass()).stream()
                .filter(declaration -> declaration.isParameterFor(method))
                .forEach(parameter -> choose(
                        DeclaredBean.of(parameter, spiesIn(context, parameter), instance.getClass()),
                        instance.getClass()));
    }

    /** Evicts what this test or class has put into Spring's caches, if a stub may have produced it. */
    void end() {
        caches.values().forEach(mark -> {
            if (scope.hasUsedStubs()) {
                mark.discard();
            }
            mark.forget();
        });
    }

    void join(BeanSpies spies) {
        spies.endStartup();
        scope.join(spies.scope);
        spies.andParents().forEach(each -> caches.computeIfAbsent(each, unused -> each.caches.mark()));
    }

    private void takeUp(SpyHandle spy, Field field) {
        if (Objects.requireNonNull(AnnotatedElementUtils.getMergedAnnotation(field, CrispyDouble.class))
                .followResults()) {
            spy.subscribe(scope, spy.baseSettings().followingResults());
        }
        // In a parallel run, this makes a double's calls on other threads count for the test that declared it.
        spy.spy();
    }

    private boolean isStillChosen(SpyDeclaration field, Object instance) {
        SpyHandle spy = SpyHandle.of(AnnotatedFields.read((Field) field.element(), instance));
        return chosen.all().stream()
                .anyMatch(choice ->
                        choice.declaration().equals(field) && choice.spy().equals(spy));
    }

    private static DeclaredBean fill(SpyDeclaration field, Object instance, ApplicationContext context) {
        BeanSpies spies = spiesIn(context, field);
        spies.endStartup();
        DeclaredBean bean = DeclaredBean.of(field, spies, instance.getClass());
        AnnotatedFields.write((Field) field.element(), instance, bean.instance());
        return bean;
    }

    private void choose(DeclaredBean bean, Class<?> testClass) {
        SpyDeclaration declaration = bean.declaration();
        join(bean.spies());
        ChosenSpies.Choice choice = bean.choice();
        chosen.add(choice);
        if (!declaration.spy().callThrough() && declaration.element() instanceof Field) {
            // With callThrough = false, subscribe for the whole class, so that background work cannot reach the real
            // bean between its tests.
            scope.andAbove()
                    .filter(node -> node.isClass() && node.testClass() == testClass)
                    .findFirst()
                    .map(TestSpies::of)
                    .ifPresent(ofClass -> {
                        ofClass.join(bean.spies());
                        ofClass.chosen.add(choice);
                    });
        }
    }
}
