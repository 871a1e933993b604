package com.example.benchmark;

import dev.crispy.measuring.Jvm;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;

/** This JVM's class path as a user would have it. The search for spies reads a build's folders, but no repository's jars. */
final class UsersClassPath {

    private static final Pattern CRISPY =
            Pattern.compile(".*(crispy-(?:core|spring-boot-\\w+)).(?:target.*|[^/\\\\]*[/\\\\][^/\\\\]*jar)");

    private static final List<String> OF_BUILD =
            Arrays.asList(System.getProperty("java.class.path").split(File.pathSeparator, -1));

    static final List<String> WITH_CRISPY =
            OF_BUILD.stream().map(UsersClassPath::installed).toList();

    static final List<String> WITHOUT_CRISPY =
            OF_BUILD.stream().filter(CRISPY.asMatchPredicate().negate()).toList();

    private UsersClassPath() {}

    static String coreJar() {
        return WITH_CRISPY.stream()
                .filter(entry -> entry.matches(".*crispy-core-[^/\\\\]*jar"))
                .findFirst()
                .orElseThrow();
    }

    private static String installed(String entry) {
        Matcher module = CRISPY.matcher(entry);
        if (!module.matches() || !new File(entry).isDirectory()) {
            return entry;
        }
        try {
            Path folder = Files.createDirectories(Path.of("repository", module.group(1), "0"));
            Path manifest = Files.writeString(
                    folder.resolve("manifest"),
                    "Premain-Class: dev.crispy.internal.jvm.agent.Premain\nCan-Retransform-Classes: true\n");
            String jar = folder.resolve(module.group(1) + "-0.jar").toString();
            int status = ToolProvider.findFirst("jar")
                    .orElseThrow()
                    .run(System.out, System.err, "cfm", jar, manifest.toString(), "-C", entry, ".");
            Jvm.check(status == 0, "Cannot pack " + entry);
            return jar;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
