package dev.crispy.internal.spring.rules;

import dev.crispy.internal.base.value.ValueText;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;

/** What the rules have found in one run. It keeps only text, and each place in the code once. */
final class RulesReport {
    /** The open sessions of JUnit's launcher. They nest when a test starts a launcher of its own. */
    private static final Deque<RulesReport> OPEN = new ConcurrentLinkedDeque<>();

    /** Something that several tests have in common, and one of them. */
    private record Tally<T>(T first, String test, int tests) {
        Tally<T> plus(Tally<T> other) {
            return new Tally<>(first, test, tests + other.tests);
        }

        String describeTests() {
            return tests == 1 ? "1 test, " + test : tests + " tests, such as " + test;
        }
    }

    private record Blindness(String rule, String cause) {}

    private final Map<String, Tally<Finding>> findings = new LinkedHashMap<>();
    private final Map<Blindness, Tally<Blindness>> unjudged = new LinkedHashMap<>();
    private final Map<String, Boolean> hasMatched = new LinkedHashMap<>();
    private final Set<String> exceptions = new LinkedHashSet<>();

    static void open() {
        OPEN.push(new RulesReport());
    }

    /** It prints directly: suites often raise the log level, and Boot may have shut logging down by now. */
    static void close() {
        Optional.ofNullable(OPEN.poll())
                .map(RulesReport::lines)
                .orElse(List.of())
                .forEach(System.out::println);
    }

    /** Without the JUnit Platform, the run ends with the JVM. */
    static synchronized RulesReport current() {
        if (OPEN.isEmpty()) {
            open();
            Runtime.getRuntime().addShutdownHook(new Thread(RulesReport::close, "crispy-rules"));
        }
        return OPEN.element();
    }

    synchronized void note(Finding finding, String test) {
        findings.merge(finding.place(), new Tally<>(finding, test, 1), Tally::plus);
        exceptions.add(finding.method());
    }

    synchronized void noteUnjudged(String rule, String cause, String test) {
        Blindness blindness = new Blindness(rule, cause);
        unjudged.merge(blindness, new Tally<>(blindness, test, 1), Tally::plus);
    }

    synchronized void noteBeanName(String pattern, boolean matches) {
        hasMatched.merge(pattern, matches, Boolean::logicalOr);
    }

    synchronized void noteExceptions(List<String> methods) {
        exceptions.addAll(methods);
    }

    /** Empty if there is nothing to say. */
    private synchronized List<String> lines() {
        List<String> lines = new ArrayList<>();
        findings.values()
                .forEach(each ->
                        lines.add(each.first.rule() + ", in " + each.describeTests() + ": " + each.first.text()));
        unjudged.values()
                .forEach(each -> lines.add(
                        each.first.rule + " could not judge " + each.describeTests() + ": " + each.first.cause));
        hasMatched.forEach((pattern, matches) -> {
            if (!matches) {
                lines.add("outside-transactions names " + ValueText.label(pattern)
                        + ", which matched no bean in this run.");
            }
        });
        if (!lines.isEmpty()) {
            lines.add(
                    0,
                    "Crispy's rules: findings in " + findings.size() + (findings.size() == 1 ? " place." : " places."));
        }
        if (!findings.isEmpty()) {
            lines.add("This line accepts today's findings, so that only new ones count:");
            lines.add("crispy.rules.except=" + String.join(",", exceptions));
        }
        return lines;
    }
}
