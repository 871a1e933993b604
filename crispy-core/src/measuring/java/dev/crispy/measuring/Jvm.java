package dev.crispy.measuring;

import dev.crispy.testing.FreshJvm;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Runs a main class in a fresh JVM and reads the figures that it prints as "name=value". */
public final class Jvm {
    private Jvm() {}

    public static Map<String, Double> run(String... arguments) {
        return runOn(System.getProperty("java.class.path"), arguments);
    }

    public static Map<String, Double> runOn(String classPath, String... arguments) {
        try {
            return FreshJvm.outputOn(classPath, List.of(arguments), Duration.ofHours(1)).stream()
                    .filter(line -> line.matches("\\w+=[-\\d.E]+"))
                    .map(line -> line.split("=", 2))
                    .collect(Collectors.toMap(pair -> pair[0], pair -> Double.valueOf(pair[1])));
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Takes turns between the contenders, so that a slow minute of the machine hits them all. Gives each one's medians. */
    public static <T> Map<T, Map<String, Double>> medians(
            int runs, List<T> contenders, Function<T, Map<String, Double>> run) {
        Map<T, Map<String, List<Double>>> all = new LinkedHashMap<>();
        for (int i = 0; i < runs; i++) {
            for (T contender : contenders) {
                run.apply(contender)
                        .forEach((name, value) -> all.computeIfAbsent(contender, unused -> new TreeMap<>())
                                .computeIfAbsent(name, unused -> new ArrayList<>())
                                .add(value));
            }
        }
        Map<T, Map<String, Double>> medians = new LinkedHashMap<>();
        all.forEach((contender, figures) -> figures.forEach((name, values) -> {
            Collections.sort(values);
            medians.computeIfAbsent(contender, unused -> new TreeMap<>()).put(name, values.get(values.size() / 2));
            System.out.printf(
                    Locale.ROOT,
                    "%-44s %-12s %,12.1f   (%,.1f to %,.1f in %d runs)%n",
                    contender,
                    name,
                    values.get(values.size() / 2),
                    values.get(0),
                    values.get(values.size() - 1),
                    runs);
        }));
        return medians;
    }

    public static void report(String name, double value) {
        System.out.println(name + "=" + value);
    }

    public static double millisOf(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e6;
    }

    /** A benchmark that measures the wrong thing must not give a figure. */
    public static void check(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalStateException(otherwise);
        }
    }
}
