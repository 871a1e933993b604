package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.spring.choice.search.SpringTests;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.test.context.TestExecutionListener;

/**
 * What it would take for a class to borrow one context. Making a plan changes nothing.
 *
 * @param nest the outermost class, then all that are nested in it
 * @param claims one for each override that the lender lacks
 */
record Plan(
        SharingRun run,
        ContextKey key,
        List<Class<?>> nest,
        List<TestExecutionListener> listeners,
        Lender lender,
        List<Claim> claims) {

    static Plan of(
            SharingRun run, ContextKey key, Class<?> outermost, List<TestExecutionListener> listeners, Lender lender) {
        List<Claim> claims = key.overrides().stream()
                .filter(each -> !lender.key.overrides().contains(each))
                .map(each -> Claim.of(each, key.testClass(), lender))
                .toList();
        return new Plan(run, key, SpringTests.withNested(outermost).toList(), listeners, lender, claims);
    }

    /** The overrides that target the same bean as this one, including this one. */
    List<Claim> rivalsOf(Claim claim) {
        return claims.stream()
                .filter(other -> other.choice().equals(claim.choice()))
                .toList();
    }

    /**
     * The application's beans that can reach any of the class's overrides. Paths through a mocked bean do not count,
     * since a mock calls nothing.
     */
    Set<String> holders() {
        Set<String> mocked = claims.stream()
                .filter(each -> !each.isSpy())
                .map(each -> each.bean().name())
                .collect(Collectors.toSet());
        return Stream.concat(
                        claims.stream().map(each -> each.bean().name()),
                        lender.kept.stream().map(KeptOverride::beanName))
                .flatMap(name -> lender.holders.of(name, mocked).stream())
                .collect(Collectors.toSet());
    }
}
