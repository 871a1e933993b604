package dev.crispy.internal.spring.rules;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spi.TestScope;
import dev.crispy.internal.spring.bean.BeanSpies;
import dev.crispy.internal.spring.choice.CrispyProperties;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.util.PatternMatchUtils;

/** The rules that watch one test. */
public final class TestRules {
    private final CrispyProperties.Rules settings;
    private final RulesReport report = RulesReport.current();
    private final List<Rule> rules = new ArrayList<>();
    private final String testName;

    private TestRules(BeanSpies spies, TestScope test) {
        this.settings = spies.rules;
        this.testName = Types.nameOf(test.testClass()) + "."
                + Objects.requireNonNull(test.testMethod()).getName();
        report.noteExceptions(settings.except());
        if (settings.noRepeatedQueries() && spies.sqlSpy().hasDatabase()) {
            rules.add(new RepeatedQueries(spies.sqlSpy().handle, test, this::isExcepted));
        }
        Set<SpyHandle> beans = new LinkedHashSet<>();
        for (String pattern : settings.outsideTransactions()) {
            List<SpyHandle> named = spies.andParents()
                    .flatMap(each -> each.spiesNamedBy(pattern).stream())
                    .toList();
            report.noteBeanName(pattern, !named.isEmpty());
            beans.addAll(named);
        }
        if (!beans.isEmpty()) {
            rules.add(new CallsInTransactions(beans, spies.transactionManagers, test, this::isExcepted));
        }
    }

    /** Starts watching the test; empty if its context has no rule. */
    public static Optional<TestRules> begin(BeanSpies spies, TestScope test) {
        if (!spies.rules.areOn() || !spies.isEnabled()) {
            return Optional.empty();
        }
        return Optional.of(ReentryGuard.call(() -> new TestRules(spies, test)));
    }

    /** Adds the test to the report. Returns the failure that it has earned, if any. Call it before the test's world is reset. */
    public Optional<AssertionError> end() {
        return ReentryGuard.call(() -> {
            Map<String, Finding> findings = new LinkedHashMap<>();
            for (Rule rule : rules) {
                rule.findings().forEach(finding -> findings.putIfAbsent(finding.place(), finding));
                rule.obstacle().ifPresent(cause -> report.noteUnjudged(rule.name(), cause, testName));
            }
            findings.values().forEach(finding -> report.note(finding, testName));
            if (findings.isEmpty() || settings.mode() == CrispyProperties.Rules.Mode.REPORT) {
                return Optional.empty();
            }
            AssertionError failure = new AssertionError(
                    findings.values().stream().map(Finding::describe).collect(Collectors.joining("\n")));
            // The message has the lines that matter.
            failure.setStackTrace(new StackTraceElement[0]);
            return Optional.of(failure);
        });
    }

    private boolean isExcepted(String method) {
        return settings.except().stream()
                .anyMatch(
                        pattern -> PatternMatchUtils.simpleMatch(pattern.replace('$', '.'), method.replace('$', '.')));
    }
}
