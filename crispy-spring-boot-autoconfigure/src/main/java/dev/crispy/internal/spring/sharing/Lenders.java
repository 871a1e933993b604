package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.spring.bean.BeanSpies;
import dev.crispy.internal.spring.choice.CrispyProperties;
import dev.crispy.internal.spring.choice.search.SpringTests;
import dev.crispy.internal.spring.sharing.inspect.StartupEnvironment;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.test.context.CacheAwareContextLoaderDelegate;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContext;

/**
 * Starts the contexts that can be lent, and finds the running ones.
 *
 * <p>A spoiled context is what stock Spring would have started for the class that spoiled it, so for the rest of the run
 * it serves that class's key. Its own key then gets a new context. Each start therefore stands for a key of its own, and
 * there are never more of them than on stock Spring.
 */
public final class Lenders {
    /** The attribute of a {@code TestContext} whose class goes through {@link SharingClass}. */
    static final String SHARES = Lenders.class.getName();

    /** The running contexts. The list is static, like Spring's context cache. */
    private static final List<Lender> RUNNING = new CopyOnWriteArrayList<>();

    private static final ThreadLocal<StartupCallRecorder> STARTING = new ThreadLocal<>();

    private Lenders() {}

    /** Called for each context before its refresh, so that the calls of its start can be recorded. */
    public static void prepare(DefaultListableBeanFactory factory) {
        Optional.ofNullable(STARTING.get()).ifPresent(watch -> watch.begin(factory));
    }

    /** Closes the class's context if that is spoiled and the class cannot tell, as one of JUnit 4 cannot. */
    public static void closeIfSpoiled(TestContext test) {
        if (!test.hasAttribute(SHARES)
                && test.hasApplicationContext()
                && RUNNING.stream()
                        .anyMatch(each -> each.isSpoiled() && each.context == test.getApplicationContext())) {
            test.markApplicationContextDirty(null);
        }
    }

    /** Lets Spring start the key's own context, and watches the beans that other classes of the run override. */
    static void start(SharingRun run, ContextKey key, CacheAwareContextLoaderDelegate cache) {
        MergedContextConfiguration cacheKey = cacheKeyOf(run, key.whole());
        Optional<Lender> predecessor = withKey(key.whole())
                .filter(each -> each.isSpoiledIn(run) && !each.isReplaced)
                .findFirst();
        predecessor.ifPresent(spoiled -> spoiled.isReplaced = true);
        StartupEnvironment environment = new StartupEnvironment();
        StartupCallRecorder watch = new StartupCallRecorder(run.expected, key.overrides());
        ApplicationContext started;
        try {
            STARTING.set(watch);
            if (watch.expectsLoans()) {
                environment.recordReads();
            }
            started = cache.loadContext(cacheKey);
        } finally {
            STARTING.remove();
            environment.endRecording();
            watch.end();
        }
        boolean isItsOwn = !key.overrides().isEmpty()
                && SpringTests.withEnclosing(key.testClass()).anyMatch(run.settings::exceptsClass);
        try {
            if (started instanceof ConfigurableApplicationContext context && !isItsOwn) {
                BeanSpies.of(context).ifPresent(spies -> {
                    Lender lender = new Lender(run, key, cacheKey, context, spies, watch, environment);
                    predecessor.ifPresent(lender::continueAfter);
                    add(lender);
                });
            }
        } catch (RuntimeException | LinkageError e) {
            CrispyProperties.warn("The context of " + key.testClass().getName()
                    + " cannot be lent: reading its beans threw " + ValueText.of(e) + ".");
        }
    }

    /** The running contexts, spoiled or not, whose key could lend to this one. Those that lack the fewest of its overrides come first. */
    static List<Lender> allFor(ContextKey borrower) {
        return RUNNING.stream()
                .filter(each -> each.key.mayLendTo(borrower))
                .sorted(Comparator.comparingInt(each -> -each.key.overrides().size()))
                .toList();
    }

    /** The loan that has left a context with exactly the overrides of this key, earlier in the run. */
    static Optional<Loan> leftFor(SharingRun run, MergedContextConfiguration key) {
        return RUNNING.stream()
                .flatMap(each -> each.spoiledBy.stream())
                .filter(loan ->
                        loan.plan.run() == run && loan.plan.key().whole().equals(key))
                .findFirst();
    }

    /** Where Spring's cache has the key's own context, or will have it: the first place that no spoiled context has taken. */
    static MergedContextConfiguration cacheKeyOf(SharingRun run, MergedContextConfiguration key) {
        List<Lender> started = withKey(key).toList();
        return started.stream()
                .filter(each -> !each.isSpoiled())
                .map(each -> each.cacheKey)
                .findFirst()
                .orElseGet(() -> Stream.iterate(0, number -> number + 1)
                        .map(number -> run.spring().aliasOf(key, number))
                        .filter(alias -> started.stream().noneMatch(each -> each.cacheKey.equals(alias)))
                        .findFirst()
                        .orElseThrow());
    }

    /** What an earlier run has spoiled is closed only once its key is wanted, since work may still be running in it. */
    static void closeLeftOvers(SharingRun run, MergedContextConfiguration key, CacheAwareContextLoaderDelegate cache) {
        RUNNING.stream()
                .filter(each -> each.isSpoiled()
                        && !each.isSpoiledIn(run)
                        && each.key.whole().equals(key))
                .forEach(each -> cache.closeContext(each.cacheKey, null));
    }

    private static Stream<Lender> withKey(MergedContextConfiguration key) {
        return RUNNING.stream().filter(each -> each.key.whole().equals(key));
    }

    private static void add(Lender lender) {
        RUNNING.add(lender);
        lender.spies.scope.onClose(() -> {
            RUNNING.remove(lender);
            lender.spoiledBy.ifPresent(Loan::abandon);
        });
    }
}
