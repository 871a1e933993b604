package com.example.benchmark;

import dev.crispy.internal.spring.choice.search.SpySearch;
import dev.crispy.measuring.Jvm;
import dev.crispy.spring.CrispySpy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;

/** Times the search for {@code @CrispySpy} in a fresh JVM, over the shop's class path and 5,000 more classes. */
final class SearchRun {
    static final Path FOLDER = Path.of("search");

    private static final int CLASSES = 5_000;

    private SearchRun() {}

    /** Each class has ten annotated methods, and every fifth has a spy. */
    static void compile() throws IOException {
        StringBuilder source = new StringBuilder("package many;");
        for (int i = 0; i < CLASSES; i++) {
            source.append("class Many")
                    .append(i)
                    .append(" {")
                    .append(i % 5 == 0 ? "@dev.crispy.spring.CrispySpy" : "")
                    .append(" Runnable bean;");
            IntStream.range(0, 10)
                    .forEach(test -> source.append("@org.junit.jupiter.api.Test void checksBehaviourNumber" + test
                            + "() { org.assertj.core.api.Assertions.assertThat(String.valueOf(bean)).contains(\"what test "
                            + test + " expects\"); }"));
            source.append("}\n");
        }
        Path file = Files.writeString(Files.createDirectories(FOLDER).resolve("Many.java"), source);
        Jvm.check(
                ToolProvider.getSystemJavaCompiler()
                                .run(null, null, null, "-proc:none", "-d", FOLDER.toString(), file.toString())
                        == 0,
                "It does not compile");
    }

    public static void main(String[] arguments) {
        // A test JVM has opened its jars and used lambdas long before the search.
        Jvm.check(
                SearchRun.class
                        .getClassLoader()
                        .resources("META-INF/spring.factories")
                        .anyMatch(url -> url.getPath().contains("crispy")),
                "Crispy is missing");
        AtomicReference<SpySearch> search = new AtomicReference<>();
        Jvm.report("ms", Jvm.millisOf(() -> search.set(SpySearch.onClassPath(List.of(CrispySpy.class)))));
        Jvm.check(search.get().choosersOf(Runnable.class).count() == CLASSES / 5, "The search missed classes");
    }
}
