package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.spring.choice.search.SpringTests;
import dev.crispy.internal.spring.sharing.inspect.RealBean;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.test.context.TestExecutionListener;

/**
 * What it would take for a class to borrow one context. Making a plan changes nothing.
 *
 * @param nest the outermost class, then all that are nested in it
 * @param targets one for each override that the lender lacks
 */
record LoanPlan(
        SharingRun run,
        ContextKey key,
        List<Class<?>> nest,
        List<TestExecutionListener> listeners,
        Lender lender,
        List<OverrideTarget> targets) {

    static LoanPlan of(
            SharingRun run, ContextKey key, Class<?> outermost, List<TestExecutionListener> listeners, Lender lender) {
        List<OverrideTarget> targets = key.overrides().stream()
                .filter(each -> !lender.key.overrides().contains(each))
                .map(each -> OverrideTarget.of(each, key.testClass(), lender))
                .toList();
        return new LoanPlan(run, key, SpringTests.withNested(outermost).toList(), listeners, lender, targets);
    }

    /** The plan without the overrides whose beans that loan has turned into mocks. */
    LoanPlan without(Loan loan) {
        return new LoanPlan(
                run,
                key,
                nest,
                listeners,
                lender,
                targets.stream()
                        .filter(target -> target.choice().filter(loan::hasTaken).isEmpty())
                        .toList());
    }

    /**
     * The finding as an obstacle, if there is one. It is about the first bean, and follows its name. Trusting any of the
     * beans overrules it.
     */
    Stream<Obstacle> about(Optional<String> finding, RealBean... beans) {
        return finding
                .map(words -> Obstacle.unlessTrusted(beans[0].name() + " " + words, run.settings, beans))
                .stream();
    }

    /** One obstacle for each holder that differs from its state at the start. The function makes a sentence of the change. */
    Stream<Obstacle> changedHolders(UnaryOperator<String> cause) {
        return holders().stream()
                .sorted()
                .flatMap(name -> lender
                        .holders
                        .changeIn(name)
                        .map(change -> Obstacle.unlessTrusted(cause.apply(change), run.settings, lender.bean(name)))
                        .stream());
    }

    /** The overrides that target the same bean as this one, including this one. */
    List<OverrideTarget> rivalsOf(OverrideTarget target) {
        return targets.stream()
                .filter(other -> other.choice().equals(target.choice()))
                .toList();
    }

    /**
     * The application's beans that can reach any of the class's overrides. Paths through a mocked bean do not count,
     * since a mock calls nothing.
     */
    Set<String> holders() {
        Set<String> mocked = targets.stream()
                .filter(each -> !each.isSpy())
                .map(each -> each.bean().name())
                .collect(Collectors.toSet());
        return Stream.concat(
                        targets.stream().map(each -> each.bean().name()),
                        lender.kept.stream().map(LenderOverride::beanName))
                .flatMap(name -> lender.holders.of(name, mocked).stream())
                .collect(Collectors.toSet());
    }
}
