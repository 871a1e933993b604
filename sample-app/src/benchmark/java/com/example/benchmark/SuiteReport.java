package com.example.benchmark;

import static com.example.benchmark.GeneratedSuite.Style.CRISPY_SPY;
import static com.example.benchmark.GeneratedSuite.Style.MOCKITO_MOCK;
import static com.example.benchmark.GeneratedSuite.Style.MOCKITO_SPY;
import static com.example.benchmark.GeneratedSuite.Style.NO_SPY;
import static com.example.benchmark.GeneratedSuite.Style.SHARED_MOCK;
import static com.example.benchmark.GeneratedSuite.Style.WEB;
import static com.example.benchmark.GeneratedSuite.Style.WEB_WILDCARD;
import static com.example.benchmark.GeneratedSuite.Style.WEB_WILDCARD_AGENT;

import dev.crispy.measuring.Jmh;
import dev.crispy.measuring.Jvm;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Runs the Spring benchmarks whose names match the argument, and prints their figures. */
final class SuiteReport {
    private SuiteReport() {}

    public static void main(String[] arguments) throws Exception {
        Pattern only = Pattern.compile(arguments[0]);
        Jmh.run(BeanCallBenchmarks.class, only);
        Jmh.run(SqlBenchmarks.class, only, 25);
        suites(only, 15, GeneratedSuite.of(200, 200, NO_SPY, CRISPY_SPY));
        suites(only, 15, GeneratedSuite.of(200, 1, NO_SPY, CRISPY_SPY));
        suites(only, 21, GeneratedSuite.of(20, 20, WEB, WEB_WILDCARD, WEB_WILDCARD_AGENT));
        suites(only, 21, GeneratedSuite.of(20, 20, NO_SPY, CRISPY_SPY, SHARED_MOCK));
        suites(only, 21, GeneratedSuite.of(200, 200, NO_SPY, SHARED_MOCK));
        suites(only, 1, GeneratedSuite.of(20, 20, MOCKITO_SPY, MOCKITO_MOCK));
        suites(only, 1, GeneratedSuite.of(200, 200, MOCKITO_MOCK));
        if (only.matcher("mockMaker").find()) {
            MockRun.compile();
            Jvm.medians(
                    7, List.of("mockMaker Mockito", "mockMaker Crispy"), name -> MockRun.run(name.endsWith("Crispy")));
        }
        if (only.matcher("search").find()) {
            SearchRun.compile();
            Jvm.medians(
                    5,
                    List.of("search"),
                    name -> Jvm.runOn(
                            SearchRun.FOLDER + File.pathSeparator + System.getProperty("java.class.path"),
                            SearchRun.class.getName()));
        }
        if (only.matcher("constant").find()) {
            Jvm.medians(3, List.of("constant"), name -> Jvm.run(ConstantRun.class.getName()));
        }
    }

    /** With several runs, the first suite is the base of the others, and runs whenever one of them does. */
    private static void suites(Pattern only, int runs, List<GeneratedSuite> all) throws IOException {
        Predicate<GeneratedSuite> isNamed =
                suite -> only.matcher(suite.toString()).find();
        boolean needsBase = runs > 1 && all.stream().anyMatch(isNamed);
        List<GeneratedSuite> chosen = all.stream()
                .filter(isNamed.or(suite -> needsBase && suite.equals(all.get(0))))
                .toList();
        for (GeneratedSuite suite : chosen) {
            suite.compile();
        }
        Map<GeneratedSuite, List<Double>> millis = new HashMap<>();
        Jvm.medians(runs, chosen, suite -> {
            Map<String, Double> figures = suite.run();
            millis.computeIfAbsent(suite, unused -> new ArrayList<>()).add(figures.get("ms"));
            return figures;
        });
        for (int i = 1; i < chosen.size() && runs > 1; i++) {
            System.out.println(chosen.get(i) + " beside " + chosen.get(0).style() + ": "
                    + excess(millis.get(chosen.get(i)), millis.get(chosen.get(0))));
        }
    }

    /** Compares each run with its neighbour in time, since the machine drifts by more than the suites differ. */
    private static String excess(List<Double> runs, List<Double> base) {
        double[] logs = IntStream.range(0, runs.size())
                .mapToDouble(i -> Math.log(runs.get(i) / base.get(i)))
                .toArray();
        double mean = Arrays.stream(logs).average().orElseThrow();
        double variance =
                Arrays.stream(logs).map(each -> (each - mean) * (each - mean)).sum() / (logs.length - 1);
        return String.format(
                Locale.ROOT,
                "%+.1f%% with a standard error of %.1f",
                100 * Math.expm1(mean),
                100 * Math.exp(mean) * Math.sqrt(variance / logs.length));
    }
}
