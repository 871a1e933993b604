package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.spi.Wrappers;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.opentest4j.TestAbortedException;
import org.springframework.test.context.BootstrapUtils;
import org.springframework.test.context.CacheAwareContextLoaderDelegate;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestContextBootstrapper;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.bean.override.BeanOverrideTestExecutionListener;
import org.springframework.test.context.bean.override.mockito.MockReset;
import org.springframework.test.context.cache.DefaultCacheAwareContextLoaderDelegate;
import org.springframework.test.context.support.DefaultBootstrapContext;
import org.springframework.test.context.support.DependencyInjectionTestExecutionListener;

/**
 * Shares a context for one test class and its nested classes. It sits between their {@code TestContext}s and Spring's
 * context cache. At the moment when Spring would start a context for the class, it looks for one to borrow.
 */
@SuppressWarnings("deprecation") // JUnit 5.12 does not yet close an AutoCloseable.
final class SharingClass implements AutoCloseable, ExtensionContext.Store.CloseableResource {
    private final SharingRun run;
    private final SpringInternals spring;
    private final CacheAwareContextLoaderDelegate cache = new DefaultCacheAwareContextLoaderDelegate();
    private final List<TestContextManager> managers = new ArrayList<>();
    private Optional<Loan> loan = Optional.empty();

    SharingClass(SharingRun run) {
        this.run = run;
        this.spring = run.spring();
    }

    /**
     * Installs a {@code TestContextManager} for the class that goes through this object. Call it for the outermost
     * class first.
     */
    void manage(ExtensionContext context) {
        Class<?> testClass = context.getRequiredTestClass();
        TestContextBootstrapper bootstrapper = BootstrapUtils.resolveTestContextBootstrapper(testClass);
        // A proxy, because the interface has more methods from Spring 7 on.
        bootstrapper.setBootstrapContext(new DefaultBootstrapContext(
                testClass, (CacheAwareContextLoaderDelegate) Proxy.newProxyInstance(
                        getClass().getClassLoader(),
                        new Class<?>[] {CacheAwareContextLoaderDelegate.class},
                        this::askCache)));
        TestContextManager manager = new TestContextManager(bootstrapper);
        manager.getTestExecutionListeners()
                .replaceAll(
                        each -> each.getClass() == BeanOverrideTestExecutionListener.class ? new Injection() : each);
        managers.add(manager);
        if (!spring.install(manager, context)) {
            run.giveUp("it keeps its test context managers elsewhere");
        }
    }

    @Override
    public void close() {
        loan.ifPresent(open -> run.report.noteSpoiled(open.plan.lender().key, open.close()));
        loan = Optional.empty();
    }

    private synchronized @Nullable Object askCache(Object proxy, Method question, @Nullable Object @Nullable [] given)
            throws Throwable {
        @Nullable Object[] arguments = given == null ? new Object[0] : given;
        if (arguments.length > 0 && arguments[0] instanceof MergedContextConfiguration own) {
            if (loan.isEmpty() && Lender.isSpoiled(own)) {
                cache.closeContext(own, null);
            }
            if (loan.isEmpty() && question.getName().equals("loadContext") && !cache.isContextLoaded(own)) {
                borrowOrStart(spring.keyOf(own));
            }
            // The nested classes of a borrower all have its key.
            loan.ifPresent(open -> arguments[0] = open.plan.lender().key.whole());
            if (question.getName().equals("closeContext")) {
                close();
            }
        }
        return Wrappers.invoke(question, cache, arguments);
    }

    private void borrowOrStart(ContextKey key) {
        Class<?> outermost = managers.get(0).getTestContext().getTestClass();
        List<Obstacle> obstacles = List.of();
        for (Lender lender : Lender.allFor(key)) {
            LoanPlan plan = LoanPlan.of(run, key, outermost, managers.get(0).getTestExecutionListeners(), lender);
            List<Obstacle> found = borrow(plan);
            obstacles = obstacles.isEmpty() ? found : obstacles;
            if (loan.isPresent()) {
                run.report.noteLoan(key);
                return;
            }
        }
        long begin = System.nanoTime();
        Lender.start(run, key, () -> cache.loadContext(key.whole()));
        run.report.noteStart(key, System.nanoTime() - begin, obstacles);
    }

    /**
     * Opens the loan, or returns what stands in its way. The context is fetched from the cache first, so that Spring 7
     * restarts it, if it is paused, while its beans are still real.
     */
    private List<Obstacle> borrow(LoanPlan plan) {
        List<Obstacle> all = LoanCondition.obstaclesTo(plan, EnumSet.allOf(LoanCondition.class));
        List<Obstacle> remaining = Obstacle.remainingOf(all);
        try {
            if (remaining.isEmpty()) {
                cache.loadContext(plan.lender().key.whole());
                loan = Optional.of(new Loan(plan, all));
            }
            return remaining;
        } catch (RuntimeException | LinkageError e) {
            return List.of(Obstacle.firm("a bean could not become its mock (" + ValueText.of(e) + ")"));
        }
    }

    /** Spring's own listener knows only the overrides that the context was started with. */
    private final class Injection extends BeanOverrideTestExecutionListener {
        @Override
        public void prepareTestInstance(TestContext test) throws Exception {
            // Getting the context settles whether it is borrowed.
            test.getApplicationContext();
            if (loan.isPresent()) {
                loan.get().inject(test.getTestInstance());
            } else {
                super.prepareTestInstance(test);
            }
        }

        @Override
        public void beforeTestMethod(TestContext test) throws Exception {
            if (test.hasAttribute(DependencyInjectionTestExecutionListener.REINJECT_DEPENDENCIES_ATTRIBUTE)) {
                prepareTestInstance(test);
            }
            loan.ifPresent(open -> open.reset(MockReset.BEFORE));
        }

        @Override
        public void afterTestMethod(TestContext test) {
            loan.ifPresent(open -> open.reset(MockReset.AFTER));
            Throwable failure = test.getTestException();
            if (failure != null && !(failure instanceof TestAbortedException)) {
                loan.ifPresent(
                        open -> failure.addSuppressed(open.note(open.plan.nest().get(0))));
            }
        }
    }
}
