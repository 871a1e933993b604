package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.spring.bean.BeanSpies;
import dev.crispy.internal.spring.choice.CrispyProperties;
import dev.crispy.internal.spring.choice.search.SpringTests;
import dev.crispy.internal.spring.sharing.inspect.DependentBeans;
import dev.crispy.internal.spring.sharing.inspect.PauseTracker;
import dev.crispy.internal.spring.sharing.inspect.RealBean;
import dev.crispy.internal.spring.sharing.inspect.StartupEnvironment;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.test.context.MergedContextConfiguration;

/** A context that Spring has started for some class, with what was true at its start. */
public final class Lender {
    /** The running contexts. The list is static, like Spring's context cache. */
    private static final List<Lender> RUNNING = new CopyOnWriteArrayList<>();

    private static final ThreadLocal<StartupCallRecorder> STARTING = new ThreadLocal<>();

    final ContextKey key;
    final ConfigurableApplicationContext context;
    final BeanSpies spies;
    final StartupCallRecorder start;
    final StartupEnvironment environment;
    final DependentBeans holders;
    final List<LenderOverride> kept;

    /** The keys of its borrowers so far. On stock Spring, only the first class with a key sees the calls of the start. */
    final Set<ContextKey> served = new HashSet<>();

    /** The names of the classes that have borrowed it, in order. */
    final List<String> borrowers = new ArrayList<>();

    /** Whether a borrower has left its mocks in place. */
    volatile boolean isSpoiled;

    private Lender(
            SharingRun run,
            ContextKey key,
            ConfigurableApplicationContext context,
            BeanSpies spies,
            StartupCallRecorder start,
            StartupEnvironment environment) {
        this.key = key;
        this.context = context;
        this.spies = spies;
        this.start = start;
        this.environment = environment;
        environment.noteStarted(context);
        this.holders = new DependentBeans(spies.factory());
        this.kept = key.whole().getParent() != null
                ? List.of()
                : key.overrides().stream()
                        .map(each -> run.spring().overrideIn(context, each))
                        .filter(Objects::nonNull)
                        .map(each -> LenderOverride.of(each, spies.factory()))
                        .toList();
        PauseTracker.connect(context, holders);
        spies.endStartup();
        spies.caches.firstMark();
    }

    RealBean bean(String name) {
        return new RealBean(spies.factory(), name);
    }

    /** Lets Spring start the class's own context, and watches the beans that other classes of the run override. */
    static void start(SharingRun run, ContextKey key, Supplier<ApplicationContext> spring) {
        StartupEnvironment environment = new StartupEnvironment();
        StartupCallRecorder watch = new StartupCallRecorder(run.expected, key.overrides());
        ApplicationContext started;
        try {
            STARTING.set(watch);
            if (watch.expectsLoans()) {
                environment.recordReads();
            }
            started = spring.get();
        } finally {
            STARTING.remove();
            environment.endRecording();
            watch.end();
        }
        boolean isItsOwn = !key.overrides().isEmpty()
                && SpringTests.withEnclosing(key.testClass()).anyMatch(run.settings::exceptsClass);
        try {
            if (started instanceof ConfigurableApplicationContext context && !isItsOwn) {
                BeanSpies.of(context)
                        .ifPresent(spies -> RUNNING.add(new Lender(run, key, context, spies, watch, environment)));
            }
        } catch (RuntimeException | LinkageError e) {
            CrispyProperties.warn("The context of " + key.testClass().getName()
                    + " cannot be lent: reading its beans threw " + ValueText.of(e) + ".");
        }
    }

    /** Called for each context before its refresh, so that the calls of its start can be recorded. */
    public static void prepare(DefaultListableBeanFactory factory) {
        Optional.ofNullable(STARTING.get()).ifPresent(watch -> {
            watch.begin(factory);
            PauseTracker.register(factory);
        });
    }

    /** The running contexts that could lend to this key. Those that lack the fewest of its overrides come first. */
    static List<Lender> allFor(ContextKey borrower) {
        return running()
                .filter(each -> !each.isSpoiled && each.key.mayLendTo(borrower))
                .sorted(Comparator.comparingInt(each -> -each.key.overrides().size()))
                .toList();
    }

    /** Such a context is closed only when a class wants it, since work may still be running in it. */
    static boolean isSpoiled(MergedContextConfiguration key) {
        return running().anyMatch(each -> each.isSpoiled && each.key.whole().equals(key));
    }

    /** For the classes that do not share, such as those of JUnit 4. */
    public static boolean isSpoiled(ApplicationContext context) {
        return running().anyMatch(each -> each.isSpoiled && each.context == context);
    }

    private static Stream<Lender> running() {
        RUNNING.removeIf(each -> !each.context.isActive());
        return RUNNING.stream();
    }
}
