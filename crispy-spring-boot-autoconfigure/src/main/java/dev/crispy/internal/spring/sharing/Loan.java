package dev.crispy.internal.spring.sharing;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spi.ObjectLoan;
import dev.crispy.internal.spring.bean.cache.CacheJournal;
import dev.crispy.internal.spring.sharing.inspect.RealBean;
import dev.crispy.internal.spring.sharing.inspect.RunningWork;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.mockito.Answers;
import org.mockito.MockSettings;
import org.mockito.Mockito;
import org.springframework.test.context.bean.override.BeanOverrideHandler;
import org.springframework.test.context.bean.override.mockito.MockReset;
import org.springframework.util.ReflectionUtils;

/**
 * One class's use of a borrowed context. Until it is closed, the planned beans act as the class's mocks, spies and
 * doubles.
 */
final class Loan {
    final LoanPlan plan;

    private final Lender lender;
    private final Map<String, ObjectLoan> byName = new LinkedHashMap<>();
    private final Map<BeanOverrideHandler, Object> overrides = new HashMap<>();

    /** The trusted beans without which this loan would have been refused. */
    private final List<String> trusted;

    private final boolean isFirst;
    private final CacheJournal.Mark lendersCaches;
    private final RunningWork work;

    /** Why the loan could not be closed; empty while it is open, and after it has been. */
    private List<Obstacle> spoilage = List.of();

    /** Leaves nothing behind if it fails. The obstacles are those that the user's trust has overruled. */
    Loan(LoanPlan plan, List<Obstacle> overruled) {
        this.plan = plan;
        this.lender = plan.lender();
        this.trusted = overruled.stream()
                .flatMap(each -> each.bean().stream())
                .distinct()
                .toList();
        this.isFirst = !lender.served.contains(plan.key());
        lender.start.weaveWithTheOverridden(plan.targets().stream()
                .<Class<?>>map(target -> target.bean().exposed().getClass())
                .toList());
        this.lendersCaches = lender.spies.caches.mark();
        lendersCaches.forget();
        Set<String> holders = plan.holders();
        this.work = new RunningWork(
                lender.spies.factory(),
                () -> lender.holders.partsOf(holders),
                plan.run().spring()::decoratorOf);
        try {
            plan.targets().forEach(target -> overrides.put(target.handler(), open(target)));
            if (isFirst) {
                lender.kept.forEach(LenderOverride::renew);
            }
            lender.spies.caches.firstMark().evictWhatCameSince();
        } catch (RuntimeException | LinkageError e) {
            work.stopWatching();
            giveBack();
            throw e;
        }
        lender.served.add(plan.key());
    }

    /** Fills the fields as Spring's listener would. */
    void inject(Object instance) {
        for (BeanOverrideHandler handler : plan.run().spring().overridesOf(instance.getClass())) {
            Field field = handler.getField();
            if (field != null && field.getDeclaringClass().isInstance(instance)) {
                ReflectionUtils.makeAccessible(field);
                ReflectionUtils.setField(
                        field,
                        instance,
                        overrides.containsKey(handler)
                                ? overrides.get(handler)
                                : plan.run().spring().overrideIn(lender.context, handler));
            }
        }
    }

    /** Resets the extra mocks for second interfaces. They are no beans, so Spring's listener does not reset them. */
    void reset(MockReset moment) {
        plan.targets().stream()
                .filter(target ->
                        overrides.get(target.handler()) != target.bean().exposed() && resetOf(target) == moment)
                .forEach(target -> Mockito.reset(overrides.get(target.handler())));
    }

    /**
     * Makes the beans real again, unless what the class has done could still reach them. Then the context is spoiled, and
     * this returns why.
     */
    List<Obstacle> close() {
        List<Obstacle> obstacles = lender.context.isActive() ? obstaclesToClosing() : List.of();
        work.stopWatching();
        spoilage = obstacles;
        lender.spoiledBy = obstacles.isEmpty() ? Optional.empty() : Optional.of(this);
        if (obstacles.isEmpty()) {
            giveBack();
            if (lender.context.isActive()) {
                lender.spies.caches.firstMark().evictWhatCameSince();
                lendersCaches.restore();
            }
        }
        return obstacles;
    }

    /** Lets go of the beans of a spoiled context that has closed. Work that is still running must not find them real. */
    void abandon() {
        giveBack();
        if (spoilage.stream().anyMatch(Obstacle::isFirm)) {
            byName.values().forEach(ObjectLoan::silence);
        }
    }

    boolean isSpoiled() {
        return !spoilage.isEmpty();
    }

    /** Whether the bean is one of the overrides. */
    boolean hasTaken(RealBean bean) {
        return byName.containsKey(bean.name());
    }

    private List<Obstacle> obstaclesToClosing() {
        String spoiler = plan.key().name();
        try {
            return work.leftRunning()
                    .map(what -> List.of(Obstacle.firm(spoiler + " " + what + ", so it kept the running context")))
                    .orElseGet(() -> Obstacle.remainingOf(plan.changedHolders(
                                    change -> spoiler + " kept the running context, since after it " + change)
                            .toList()));
        } catch (RuntimeException | LinkageError e) {
            return List.of(Obstacle.firm(
                    spoiler + " kept the running context, since Crispy could not check it (" + ValueText.of(e) + ")"));
        }
    }

    /** A note to attach to a failed test, which says that its context was borrowed. */
    CrispyException note(Class<?> testClass) {
        List<String> earlier = lender.borrowers.stream()
                .takeWhile(each -> each != testClass)
                .map(Types::nameOf)
                .toList();
        CrispyException note = new CrispyException("This class borrowed the context of " + lender.key.name()
                + ", and shares its state. These beans stood in for its overrides: "
                + String.join(", ", byName.keySet()) + "."
                + (trusted.isEmpty()
                        ? ""
                        : " The loan relied on " + SharingSettings.TRUST + " for: " + String.join(", ", trusted) + ".")
                + (earlier.isEmpty()
                        ? ""
                        : " These classes borrowed the context before: " + String.join(", ", earlier) + ".")
                + " To give it a context of its own, add " + testClass.getName() + " to " + SharingSettings.EXCEPT
                + ".");
        note.setStackTrace(new StackTraceElement[0]);
        return note;
    }

    /** Turns the bean into the override, and returns the object to inject into the test's field. */
    private Object open(OverrideTarget target) {
        RealBean bean = target.bean();
        ObjectLoan loan = byName.get(bean.name());
        if (loan != null) {
            // Spring, too, adds a mock for a second interface.
            Object mock = Mockito.mock(
                    target.type(), settingsOf(target).name(target.type().getName() + "#0"));
            loan.forwardTo(mock, target.type());
            return mock;
        }
        loan = new ObjectLoan(bean.layers(), bean.identity());
        byName.put(bean.name(), loan);
        if (target.isDouble()) {
            Field field = Objects.requireNonNull(target.handler().getField());
            loan.asDouble(
                    field,
                    plan.nest().stream()
                            .filter(field.getDeclaringClass()::isAssignableFrom)
                            .findFirst()
                            .orElseThrow(),
                    bean.name());
        } else if (target.isSpy()) {
            loan.asSpy(
                    target.type(),
                    settingsOf(target).verificationStartedListeners(event -> event.setMock(bean.identity())),
                    lender.start.of(bean.identity()).filter(unused -> isFirst).orElseGet(ObjectLoan.Watch::new));
        } else {
            loan.asMock(target.type(), settingsOf(target));
        }
        return bean.exposed();
    }

    private void giveBack() {
        byName.forEach((name, loan) -> {
            loan.close();
            lender.spies.forgetOverride(name);
        });
    }

    private static MockSettings settingsOf(OverrideTarget target) {
        return MockReset.withSettings(resetOf(target))
                .name(target.bean().name())
                .defaultAnswer(
                        target.annotation().getValue("answers", Answers.class).orElse(Answers.RETURNS_DEFAULTS));
    }

    private static MockReset resetOf(OverrideTarget target) {
        return target.annotation().getValue("reset", MockReset.class).orElse(MockReset.NONE);
    }
}
