package com.example.benchmark;

import dev.crispy.measuring.Jmh;
import dev.crispy.measuring.Jvm;
import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Runs the Spring benchmarks whose names match the argument, and prints their figures. */
final class SuiteReport {
    private SuiteReport() {}

    public static void main(String[] arguments) throws Exception {
        Pattern only = Pattern.compile(arguments[0]);
        Jmh.run(BeanCallBenchmarks.class, only);
        suites(
                only,
                5,
                new GeneratedSuite("none", 20),
                new GeneratedSuite("Crispy", 20),
                new GeneratedSuite("Mockito", 20));
        suites(only, 3, new GeneratedSuite("none", 200), new GeneratedSuite("Crispy", 200));
        suites(only, 1, new GeneratedSuite("Mockito", 200));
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

    private static void suites(Pattern only, int runs, GeneratedSuite... all) throws IOException {
        List<GeneratedSuite> chosen = Arrays.stream(all)
                .filter(suite -> only.matcher(suite.toString()).find())
                .toList();
        for (GeneratedSuite suite : chosen) {
            suite.compile();
        }
        Jvm.medians(runs, chosen, GeneratedSuite::run);
    }
}
