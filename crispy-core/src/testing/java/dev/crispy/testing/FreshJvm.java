package dev.crispy.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs a main class in a JVM where nothing has started yet. */
public final class FreshJvm {
    private static final Duration LIMIT = Duration.ofMinutes(3);

    private FreshJvm() {}

    /** The lines that it prints on both streams. The JVM must exit with 0, and runs without the optimizing compiler. */
    public static List<String> outputOf(Class<?> main, String... flags) throws IOException, InterruptedException {
        List<String> arguments = new ArrayList<>(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
        arguments.addAll(List.of(flags));
        arguments.add(main.getName());
        return outputOn(System.getProperty("java.class.path"), arguments, LIMIT);
    }

    /** A JVM that is still running after the limit is killed, and fails the caller. */
    public static List<String> outputOn(String classPath, List<String> arguments, Duration limit)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-cp", classPath));
        command.addAll(arguments);
        Path log = Files.createTempFile("fresh-jvm", ".log");
        Process jvm = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            boolean hasEnded = jvm.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS);
            String output = Files.readString(log);
            assertThat(hasEnded)
                    .as("Still running after %s:%n%s", limit, output)
                    .isTrue();
            assertThat(jvm.exitValue()).as(output).isZero();
            return output.lines().toList();
        } finally {
            jvm.destroyForcibly().waitFor();
            Files.delete(log);
        }
    }
}
