package dev.crispy.measuring;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs JMH benchmarks, all with the same settings. */
public final class Jmh {
    private Jmh() {}

    /** Runs those of the class whose names match. */
    public static void run(Class<?> benchmarks, Pattern only) throws RunnerException {
        run(benchmarks, only, 4);
    }

    /** As above, for code that takes the JIT that many seconds to compile. */
    public static void run(Class<?> benchmarks, Pattern only, int warmupSeconds) throws RunnerException {
        for (Method method : Arrays.stream(benchmarks.getMethods())
                .sorted(Comparator.comparing(Method::getName))
                .toList()) {
            if (method.isAnnotationPresent(Benchmark.class)
                    && only.matcher(method.getName()).find()) {
                RunResult result = new Runner(new OptionsBuilder()
                                .include(benchmarks.getName() + "." + method.getName() + "$")
                                .mode(Mode.AverageTime)
                                .timeUnit(TimeUnit.NANOSECONDS)
                                .forks(2)
                                .warmupIterations(warmupSeconds)
                                .warmupTime(TimeValue.seconds(1))
                                .measurementIterations(5)
                                .measurementTime(TimeValue.seconds(1))
                                .jvmArgs("-Xms2g", "-Xmx2g", "-XX:+AlwaysPreTouch")
                                .addProfiler(GCProfiler.class)
                                .shouldFailOnError(true)
                                .verbosity(VerboseMode.SILENT)
                                .build())
                        .runSingle();
                System.out.printf(
                        Locale.ROOT,
                        "%-44s %,12.1f ns +- %,8.1f %,10.0f B allocated%n",
                        method.getName(),
                        result.getPrimaryResult().getScore(),
                        result.getPrimaryResult().getScoreError(),
                        result.getSecondaryResults().get("gc.alloc.rate.norm").getScore());
            }
        }
    }
}
