package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.spi.MockitoMocks;
import dev.crispy.internal.spring.bean.BeanSpies;
import dev.crispy.internal.spring.sharing.inspect.DependentBeans;
import dev.crispy.internal.spring.sharing.inspect.PauseTracker;
import dev.crispy.internal.spring.sharing.inspect.RealBean;
import dev.crispy.internal.spring.sharing.inspect.StartupEnvironment;
import dev.crispy.internal.spring.sharing.inspect.StaticContextFields;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.mockito.Mockito;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.test.context.MergedContextConfiguration;

/** A context that Spring has started for some class, with what was true at its start. */
final class Lender {

    final ContextKey key;

    /** Where Spring's cache has it. That is an alias of its key if a spoiled context was there first. */
    final MergedContextConfiguration cacheKey;

    final ConfigurableApplicationContext context;
    final BeanSpies spies;
    final StartupCallRecorder start;
    final StartupEnvironment environment;
    final DependentBeans holders;
    final PauseTracker pauses;
    final StaticContextFields staticFields;
    final List<LenderOverride> kept;

    /** The keys of its borrowers so far. On stock Spring, only the first class with a key sees the calls of the start. */
    final Set<ContextKey> served = new HashSet<>();

    /** The classes that have borrowed it, in order. */
    final Set<Class<?>> borrowers = new LinkedHashSet<>();

    /** The loan that has left its mocks in place. The context then serves that loan's key, and no longer its own. */
    volatile Optional<Loan> spoiledBy = Optional.empty();

    /** Whether another context has been started for its key since it was spoiled. */
    volatile boolean isReplaced;

    Lender(
            SharingRun run,
            ContextKey key,
            MergedContextConfiguration cacheKey,
            ConfigurableApplicationContext context,
            BeanSpies spies,
            StartupCallRecorder start,
            StartupEnvironment environment) {
        this.key = key;
        this.cacheKey = cacheKey;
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
        this.pauses = new PauseTracker(context, holders);
        this.staticFields = new StaticContextFields(context);
        spies.endStartup();
        spies.caches.firstMark();
    }

    RealBean bean(String name) {
        return new RealBean(spies.factory(), name);
    }

    /** Stock Spring would still have the earlier context, whose first class has seen the calls of the start already. */
    void continueAfter(Lender spoiled) {
        served.addAll(spoiled.served);
        kept.stream().map(LenderOverride::mock).filter(MockitoMocks::isMock).forEach(Mockito::clearInvocations);
    }

    boolean isSpoiled() {
        return spoiledBy.isPresent();
    }

    boolean isSpoiledIn(SharingRun run) {
        return spoiledBy.filter(loan -> loan.plan.run() == run).isPresent();
    }
}
