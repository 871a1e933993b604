package com.example.benchmark;

import static com.example.benchmark.GeneratedSuite.Style.CRISPY_SPY;
import static com.example.benchmark.GeneratedSuite.Style.LOCAL_MOCK;
import static com.example.benchmark.GeneratedSuite.Style.MOCKITO_MOCK;
import static com.example.benchmark.GeneratedSuite.Style.MOCKITO_SPY;
import static com.example.benchmark.GeneratedSuite.Style.NO_SPY;
import static com.example.benchmark.GeneratedSuite.Style.SHARED_MOCK;
import static com.example.benchmark.GeneratedSuite.Style.WEB;
import static com.example.benchmark.GeneratedSuite.Style.WEB_WILDCARD;

import dev.crispy.measuring.Jmh;
import dev.crispy.measuring.Jvm;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/** Runs the Spring benchmarks whose names match the argument, and prints their figures. */
final class SuiteReport {
    private SuiteReport() {}

    public static void main(String[] arguments) throws Exception {
        Pattern only = Pattern.compile(arguments[0]);
        Jmh.run(BeanCallBenchmarks.class, only);
        suites(only, 3, GeneratedSuite.of(20, 20, NO_SPY, CRISPY_SPY, LOCAL_MOCK, SHARED_MOCK, WEB, WEB_WILDCARD));
        suites(only, 3, GeneratedSuite.of(200, 200, NO_SPY, CRISPY_SPY, LOCAL_MOCK, SHARED_MOCK));
        suites(only, 3, GeneratedSuite.of(200, 1, NO_SPY, CRISPY_SPY));
        suites(only, 1, GeneratedSuite.of(20, 20, MOCKITO_SPY, MOCKITO_MOCK));
        suites(only, 1, GeneratedSuite.of(200, 200, MOCKITO_MOCK));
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

    private static void suites(Pattern only, int runs, List<GeneratedSuite> all) throws IOException {
        List<GeneratedSuite> chosen = all.stream()
                .filter(suite -> only.matcher(suite.toString()).find())
                .toList();
        for (GeneratedSuite suite : chosen) {
            suite.compile();
        }
        Jvm.medians(runs, chosen, GeneratedSuite::run);
    }
}
