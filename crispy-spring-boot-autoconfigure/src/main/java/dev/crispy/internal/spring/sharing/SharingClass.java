package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.spi.BeanClasses;
import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spi.TestScope;
import dev.crispy.internal.spi.Texts;
import dev.crispy.internal.spring.bean.BeanSpies;
import dev.crispy.internal.spring.bean.BeanSpy;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.test.context.BootstrapUtils;
import org.springframework.test.context.CacheAwareContextLoaderDelegate;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContextBootstrapper;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.bean.override.BeanOverrideHandler;
import org.springframework.test.context.bean.override.BeanOverrideStrategy;
import org.springframework.test.context.cache.DefaultCacheAwareContextLoaderDelegate;
import org.springframework.test.context.support.DefaultBootstrapContext;
import org.springframework.util.ReflectionUtils;

/**
 * One test class under sharing. It stands between Spring's test context and the context cache, and there swaps the
 * class's configuration for the shared one, unless some obstacle turns up.
 */
final class SharingClass {
    final TestContextManager manager;

    private final SharingRun run;
    private final Class<?> testClass;
    private final @Nullable SharingClass outer;
    private final CacheAwareContextLoaderDelegate cache = new DefaultCacheAwareContextLoaderDelegate();
    private final List<Route> routes = new ArrayList<>();
    private @Nullable MergedContextConfiguration stock;
    private final ClassOverrides overrides;
    private List<BeanOverrideHandler> routed = List.of();
    private MergedContextConfiguration used;
    private @Nullable ApplicationContext routedContext;

    SharingClass(SharingRun run, Class<?> testClass, @Nullable SharingClass outer) {
        this.run = run;
        this.testClass = testClass;
        this.outer = outer;
        TestContextBootstrapper bootstrapper = BootstrapUtils.resolveTestContextBootstrapper(testClass);
        // A proxy, because the interface has more methods from Spring 7 on.
        bootstrapper.setBootstrapContext(new DefaultBootstrapContext(
                testClass, (CacheAwareContextLoaderDelegate) Proxy.newProxyInstance(
                        getClass().getClassLoader(),
                        new Class<?>[] {CacheAwareContextLoaderDelegate.class},
                        this::askCache)));
        this.manager = new TestContextManager(bootstrapper);
        // The question brings the configuration by.
        manager.getTestContext().hasApplicationContext();
        this.used = Objects.requireNonNull(stock);
        this.overrides = ClassOverrides.of(used, outer == null ? null : outer.overrides, run.spring());
        run.families().remember(overrides);
        if (!overrides.own().isEmpty()) {
            plan(ClassObstacles.of(overrides, manager.getTestExecutionListeners(), run.settings));
            RoutingListener.addTo(manager.getTestExecutionListeners(), this);
        }
    }

    /** The routes that this class opened, and those of the classes around it that it uses too. */
    List<Route> routes() {
        return routed.stream().flatMap(handler -> routeOf(handler).stream()).toList();
    }

    boolean isShared() {
        return !routed.isEmpty();
    }

    /** A context that is not running yet starts when Spring would start it, after {@code @BeforeAll}. */
    void routeIfRunning() {
        if (isShared() && cache.isContextLoaded(used)) {
            share();
        }
    }

    /** Fills the fields as Spring's listener would. */
    void inject(Object instance, ApplicationContext context) {
        // Only an instance would have started a context. Listeners also take one that happens to be running.
        run.report.noteUse(overrides.stock(), used);
        for (BeanOverrideHandler handler : overrides.all()) {
            Field field = handler.getField();
            if (field != null && field.getDeclaringClass().isInstance(instance)) {
                ReflectionUtils.makeAccessible(field);
                ReflectionUtils.setField(
                        field,
                        instance,
                        routed.contains(handler)
                                ? routeOf(handler).orElseThrow().injected
                                : run.spring().overrideIn(context, handler, field.getType()));
            }
        }
    }

    /** Makes the beans real again. Closing twice does no harm. */
    synchronized void close() {
        for (int i = routes.size() - 1; i >= 0; i--) {
            routes.remove(i).close();
        }
        forgetCachedValues();
        routedContext = null;
    }

    private @Nullable Object askCache(Object proxy, Method question, @Nullable Object @Nullable [] given)
            throws Throwable {
        @Nullable Object[] arguments = given == null ? new Object[0] : given;
        if (arguments.length > 0 && arguments[0] instanceof MergedContextConfiguration configuration) {
            if (stock == null) {
                stock = configuration;
                return false;
            }
            if (question.getName().equals("loadContext")) {
                return load();
            }
            arguments[0] = used;
        }
        return BeanClasses.invoke(question, cache, arguments);
    }

    private ApplicationContext load() {
        share();
        ApplicationContext context = cache.loadContext(used);
        if (!isShared()) {
            run.report.noteUse(overrides.stock(), used);
        }
        BeanSpies.of(context).ifPresent(spies -> spies.caches.firstMark());
        return context;
    }

    /** Decides which overrides are routed. A mock that no class leaves real stays with Spring, and the others may still be. */
    private void plan(@Nullable String obstacle) {
        if (obstacle != null) {
            giveUp(obstacle);
            return;
        }
        routed = overrides.own().stream()
                .filter(handler -> whyKept(handler) == null)
                .toList();
        if (routed.isEmpty()) {
            giveUp(Objects.requireNonNull(whyKept(overrides.own().get(0))));
        } else {
            used = overrides.routing(routed, run.spring());
        }
    }

    private @Nullable String whyKept(BeanOverrideHandler handler) {
        String mock = Texts.nameOf(handler.getBeanType().toClass());
        if (run.settings.exceptsBean(
                Stream.ofNullable(handler.getBeanName()), handler.getBeanType().toClass())) {
            return mock + " is named in " + SharingSettings.EXCEPT;
        }
        if (run.vetoes.contains(List.of(overrides.family(), handler))) {
            return "the bean of " + mock + " is named in " + SharingSettings.EXCEPT
                    + ", or no test class with this configuration leaves it real";
        }
        return handler.getStrategy() == BeanOverrideStrategy.WRAP
                        || run.families().someClassLeavesReal(overrides, handler)
                ? null
                : "no test class with this configuration leaves " + mock + " real";
    }

    private synchronized void share() {
        if (outer != null && isShared() && outer.used.equals(used)) {
            outer.share();
        }
        if (outer != null
                && isShared()
                && !outer.isShared()
                && outer.overrides.base().equals(overrides.base())) {
            giveUp("the class around it could not");
        }
        ApplicationContext context = isShared() ? start() : null;
        if (context != null && context != routedContext) {
            close();
            String obstacle = BeanSpies.of(context)
                    .map(this::route)
                    .orElseGet(() -> Optional.of("Crispy is not in its context"))
                    .orElse(null);
            if (obstacle != null) {
                run.report.noteUse(overrides.stock(), used);
                giveUp(obstacle);
            } else {
                routedContext = context;
                forgetCachedValues();
            }
        }
    }

    /** Null if the class has had to give up. */
    private @Nullable ApplicationContext start() {
        String failure = run.failures.get(used);
        DefinitionCheck check = new DefinitionCheck(run, overrides, routed);
        try {
            run.nextCheck = check;
            if (failure == null) {
                return cache.loadContext(used);
            }
        } catch (RuntimeException e) {
            failure =
                    "the shared context did not start (" + Texts.of(NestedExceptionUtils.getMostSpecificCause(e)) + ")";
            if (!check.hasVetoed()) {
                run.failures.put(overrides.routing(routed, run.spring()), failure);
            }
            run.spring().disown(used);
        } finally {
            run.nextCheck = null;
        }
        plan(check.hasVetoed() ? null : failure);
        return isShared() ? start() : null;
    }

    /** Opens all routes, or none and gives the reason. */
    private Optional<String> route(BeanSpies spies) {
        spies.endStartup();
        spies.caches.firstMark();
        TestScope scope = TestScope.current().stream()
                .flatMap(TestScope::andAbove)
                .filter(each -> each.isClass() && each.testClass() == testClass)
                .reduce((inner, above) -> above)
                .orElse(null);
        if (scope == null) {
            return Optional.of("JUnit's launcher does not tell Crispy when it starts");
        }
        List<Route> made = new ArrayList<>();
        for (BeanOverrideHandler handler : routed) {
            Field field = ClassOverrides.fieldOf(handler);
            try {
                String name = spies.nameOf(OverrideFields.requestOf(field));
                if (outer != null
                        && outer.routeOf(handler)
                                .filter(route -> route.bean
                                        == BeanSpy.of(
                                                SpyHandle.of(spies.factory().getBean(name))))
                                .isPresent()) {
                    continue;
                }
                String obstacle = made.stream().anyMatch(route -> route.beanName.equals(name))
                        ? "is overridden twice"
                        : new BeanObstacles(spies, handler, name).find(testClass, run.settings);
                if (obstacle != null) {
                    return Optional.of("the bean " + name + " " + obstacle);
                }
                made.add(new Route(handler, name, spies, run.spring()));
                made.get(made.size() - 1).subscribe(scope);
            } catch (RuntimeException e) {
                return Optional.of("field " + field.getName() + ": "
                        + String.valueOf(e.getMessage()).strip().split("\\.(\\s|$)|\\n", 2)[0]);
            }
        }
        made.forEach(Route::open);
        routes.addAll(made);
        return Optional.empty();
    }

    private Optional<Route> routeOf(BeanOverrideHandler handler) {
        return routes.stream()
                .filter(route -> route.handler.equals(handler))
                .findFirst()
                .or(() -> outer == null ? Optional.empty() : outer.routeOf(handler));
    }

    /** A context of the class's own would start with empty caches, and take them along when it ends. */
    private void forgetCachedValues() {
        if (routedContext instanceof ConfigurableApplicationContext context && context.isActive()) {
            BeanSpies.of(context).ifPresent(spies -> spies.caches.firstMark().evictWhatCameSince());
        }
    }

    private void giveUp(String reason) {
        routed = List.of();
        used = overrides.stock();
        run.report.noteUnshared(testClass, reason);
    }
}
