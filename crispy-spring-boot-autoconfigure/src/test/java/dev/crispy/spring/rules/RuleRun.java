package dev.crispy.spring.rules;

import dev.crispy.testing.Jupiter;
import dev.crispy.testing.Outcomes;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Supplier;

/** Runs test classes with rules, and keeps how they ended and what the report said. */
record RuleRun(Jupiter tests, List<String> report) {
    static RuleRun of(Supplier<Jupiter> run) {
        PrintStream out = System.out;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
        try {
            Jupiter tests = run.get();
            return new RuleRun(
                    tests,
                    tidy(printed.toString(StandardCharsets.UTF_8))
                            .lines()
                            .dropWhile(line -> !line.startsWith("Crispy's rules"))
                            .takeWhile(line -> !line.startsWith("Context sharing"))
                            .toList());
        } finally {
            System.setOut(out);
        }
    }

    static RuleRun of(Class<?>... classes) {
        return of(() -> Jupiter.run(classes));
    }

    String onlyFailure() {
        return tidy(tests.onlyFailure().getMessage());
    }

    /** Without packages and line numbers. */
    private static String tidy(String text) {
        return Outcomes.tidy(text)
                .replaceAll("dev\\.crispy\\.spring\\.(rules|fixtures\\.clinic)\\.", "")
                .replaceAll("\\w+Tests\\$(?=[A-Z])", "");
    }
}
