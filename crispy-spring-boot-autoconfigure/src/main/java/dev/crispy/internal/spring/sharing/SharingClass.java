package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.spi.Wrappers;
import dev.crispy.internal.spring.choice.CrispyProperties;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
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

    /** The class's own loan, or those of earlier classes whose spoiled contexts it uses. */
    private final List<Loan> loans = new CopyOnWriteArrayList<>();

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
        manager.getTestContext().setAttribute(Lenders.SHARES, true);
        managers.add(manager);
        if (!spring.install(manager, context)) {
            run.giveUp("it keeps its test context managers elsewhere");
        }
    }

    @Override
    public void close() {
        loans.stream()
                .filter(loan -> !loan.isSpoiled())
                .forEach(loan -> run.report.noteSpoiled(loan.plan.lender().key, loan.close()));
        loans.clear();
    }

    private synchronized @Nullable Object askCache(Object proxy, Method question, @Nullable Object @Nullable [] given)
            throws Throwable {
        @Nullable Object[] arguments = given == null ? new Object[0] : given;
        if (arguments.length > 0 && arguments[0] instanceof MergedContextConfiguration own) {
            Lenders.closeLeftOvers(run, own, cache);
            if (loanFor(own).isEmpty() && !cache.isContextLoaded(Lenders.cacheKeyOf(run, own))) {
                // A class that is excepted must get a context that Spring has started for its key.
                Lenders.leftFor(run, own)
                        .filter(unused -> !run.settings.exceptsClass(outermost()))
                        .ifPresent(this::use);
                if (loanFor(own).isEmpty() && question.getName().equals("loadContext")) {
                    borrowOrStart(spring.keyOf(own));
                }
            }
            arguments[0] =
                    loanFor(own).map(loan -> loan.plan.lender().cacheKey).orElseGet(() -> Lenders.cacheKeyOf(run, own));
            if (question.getName().equals("closeContext") && loanFor(own).isPresent()) {
                close();
            }
        }
        return Wrappers.invoke(question, cache, arguments);
    }

    private Optional<Loan> loanFor(MergedContextConfiguration key) {
        return loans.stream()
                .filter(loan -> loan.plan.key().whole().equals(key))
                .findFirst();
    }

    private void borrowOrStart(ContextKey key) {
        List<Obstacle> obstacles = borrowAny(key);
        if (loanFor(key.whole()).isEmpty() && restartLenderFor(key)) {
            obstacles = borrowAny(key);
        }
        if (loanFor(key.whole()).isEmpty()) {
            start(key, obstacles);
        }
    }

    /** Opens a loan with the first lender that allows one. Otherwise returns the obstacles of the nearest. */
    private List<Obstacle> borrowAny(ContextKey key) {
        List<Obstacle> nearest = List.of();
        for (Lender lender : Lenders.allFor(key)) {
            List<Obstacle> obstacles =
                    lender.isSpoiled() ? obstaclesAfterRestart(key, lender) : borrow(planFor(key, lender));
            if (loanFor(key.whole()).isPresent()) {
                run.report.noteLoan(key);
                return List.of();
            }
            nearest = nearest.isEmpty() ? obstacles : nearest;
        }
        return nearest;
    }

    /**
     * Starts a spoiled lender again in place of this class's own context, so that later classes can borrow too. It does so
     * only if the spoiled context shows that this class will be able to borrow the new one.
     */
    private boolean restartLenderFor(ContextKey key) {
        Optional<Lender> spoiled = Lenders.allFor(key).stream()
                .filter(lender -> lender.isSpoiledIn(run)
                        && !lender.isReplaced
                        && obstaclesAfterRestart(key, lender).isEmpty())
                .findFirst();
        try {
            spoiled.ifPresent(lender -> start(lender.key, List.of()));
            return spoiled.isPresent();
        } catch (RuntimeException e) {
            // Stock Spring would not have started it now, so its failure must not be this class's.
            CrispyProperties.warn("The context of " + spoiled.orElseThrow().key.name()
                    + " did not start a second time: " + ValueText.of(e));
            return false;
        }
    }

    /** What would stand in the way even if the spoiled lender were started again. */
    private List<Obstacle> obstaclesAfterRestart(ContextKey key, Lender spoiled) {
        return spoiled.isReplaced || !spoiled.isSpoiledIn(run)
                ? List.of()
                : Obstacle.remainingOf(LoanCondition.obstaclesTo(
                        planFor(key, spoiled).without(spoiled.spoiledBy.orElseThrow()),
                        EnumSet.complementOf(EnumSet.of(
                                LoanCondition.HOLDERS_UNCHANGED,
                                LoanCondition.ALIVE_AFTER_PAUSE,
                                LoanCondition.STILL_THE_STATIC_CONTEXT))));
    }

    private void start(ContextKey key, List<Obstacle> obstacles) {
        long begin = System.nanoTime();
        Lenders.start(run, key, cache);
        run.report.noteStart(key, System.nanoTime() - begin, obstacles);
    }

    private LoanPlan planFor(ContextKey key, Lender lender) {
        return LoanPlan.of(run, key, outermost(), managers.get(0).getTestExecutionListeners(), lender);
    }

    private Class<?> outermost() {
        return managers.get(0).getTestContext().getTestClass();
    }

    private void use(Loan loan) {
        loans.add(loan);
        loan.plan.lender().borrowers.add(outermost());
    }

    /**
     * Opens the loan, or returns what stands in its way. The context is fetched from the cache first, so that Spring 7
     * restarts it, if it is paused, while its beans are still real.
     */
    private List<Obstacle> borrow(LoanPlan plan) {
        List<Obstacle> all = new ArrayList<>(LoanCondition.obstaclesTo(plan, EnumSet.allOf(LoanCondition.class)));
        try {
            if (Obstacle.remainingOf(all).isEmpty()) {
                cache.loadContext(plan.lender().cacheKey);
                all.addAll(LoanCondition.obstaclesTo(plan, EnumSet.of(LoanCondition.ALIVE_AFTER_PAUSE)));
            }
            List<Obstacle> remaining = Obstacle.remainingOf(all);
            if (remaining.isEmpty()) {
                use(new Loan(plan, all));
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
            Optional<Loan> loan = loanOf(test);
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
            loanOf(test).ifPresent(open -> open.reset(MockReset.BEFORE));
        }

        @Override
        public void afterTestMethod(TestContext test) {
            Optional<Loan> loan = loanOf(test);
            loan.ifPresent(open -> open.reset(MockReset.AFTER));
            Throwable failure = test.getTestException();
            if (failure != null && !(failure instanceof TestAbortedException)) {
                loan.ifPresent(open -> failure.addSuppressed(open.note(outermost())));
            }
        }

        private Optional<Loan> loanOf(TestContext test) {
            return loans.stream()
                    .filter(loan ->
                            test.hasApplicationContext() && loan.plan.lender().context == test.getApplicationContext())
                    .findFirst();
        }
    }
}
