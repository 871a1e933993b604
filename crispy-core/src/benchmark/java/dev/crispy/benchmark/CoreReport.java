package dev.crispy.benchmark;

import dev.crispy.measuring.Jmh;
import dev.crispy.measuring.Jvm;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Runs the core's benchmarks whose names match the argument, and prints their figures. */
final class CoreReport {
    private CoreReport() {}

    public static void main(String[] arguments) throws Exception {
        Pattern only = Pattern.compile(arguments[0]);
        Jmh.run(CallBenchmarks.class, only);
        if (only.matcher("firstSpy").find()) {
            Jvm.medians(
                    11,
                    List.of("firstSpy Crispy", "firstSpy Mockito"),
                    name -> Jvm.run(FirstSpy.class.getName(), name.split(" ", 2)[1]));
        }
        if (only.matcher("plainLoop").find()) {
            // The compiler and the first touch of a page can cost more than the calls, so both are tried in and out.
            Jvm.medians(
                    5,
                    List.of(
                            "plainLoop Crispy fresh",
                            "plainLoop Mockito fresh",
                            "plainLoop Crispy warm",
                            "plainLoop Mockito warm"),
                    name -> name.endsWith("fresh")
                            ? Jvm.run(PlainLoop.class.getName(), name.split(" ", 3)[1], "0")
                            : Jvm.run(
                                    "-Xms512m",
                                    "-Xmx512m",
                                    "-XX:+AlwaysPreTouch",
                                    PlainLoop.class.getName(),
                                    name.split(" ", 3)[1],
                                    "3"));
        }
        if (only.matcher("underJUnit").find()) {
            Jvm.medians(
                    3,
                    List.of("underJUnit Empty", "underJUnit WithCrispy", "underJUnit WithMockito"),
                    name -> Jvm.run(SmallTests.class.getName(), name.split(" ", 2)[1]));
        }
        List<String> sizes = Stream.of(
                        "calls 100000",
                        "calls 1000000",
                        "callsWithoutGc 100000",
                        "callsWithoutGc 1000000",
                        "callsMockito 100000",
                        "spies 1000",
                        "spies 10000",
                        "resetAfterSpies 1",
                        "resetAfterSpies 10000",
                        "pastTheLimit 20000000")
                .filter(size -> only.matcher("growth " + size).find())
                .toList();
        Jvm.medians(5, sizes, size -> {
            String[] words = size.split(" ", 2);
            String heap = words[0].equals("pastTheLimit") ? "256m" : "2g";
            String young = words[0].equals("callsWithoutGc") ? "-Xmn1500m" : "-XX:+UseG1GC";
            return Jvm.run(
                    "-Xms" + heap,
                    "-Xmx" + heap,
                    young,
                    "-XX:+AlwaysPreTouch",
                    Growth.class.getName(),
                    words[0],
                    words[1]);
        });
    }
}
