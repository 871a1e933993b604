package com.example.benchmark;

import dev.crispy.measuring.Jvm;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Writes and compiles a suite of {@code @SpringBootTest} classes on the shop, each with a bean of its own. */
record GeneratedSuite(String tool, int size) {
    private static final Map<String, String[]> FIELD_AND_CHECK = Map.of(
            "none", new String[] {"org.springframework.beans.factory.annotation.Autowired", ""},
            "Crispy",
                    new String[] {
                        "dev.crispy.spring.CrispySpy", "dev.crispy.Crispy.spy(bean).on(b -> b.work(1)).verify();"
                    },
            "Mockito",
                    new String[] {
                        "org.springframework.test.context.bean.override.mockito.MockitoSpyBean",
                        "org.mockito.Mockito.verify(bean).work(1);"
                    });

    private static final String TEST = """
            package generated;
            @org.springframework.boot.test.context.SpringBootTest(classes = {com.example.shop.ShopApplication.class, Beans.class})
            class Bean#Tests {
                @ANNOTATION Bean# bean;
                @org.junit.jupiter.api.Test void works(@org.springframework.beans.factory.annotation.Autowired org.springframework.context.ApplicationContext context) {
                    org.junit.jupiter.api.Assertions.assertEquals(2, bean.work(1));
                    CHECK
                    com.example.benchmark.SuiteRun.CONTEXTS.add(System.identityHashCode(context));
                }
            }
            class Bean# { public int work(int n) { return n + 1; } }
            """;

    void compile() throws IOException {
        Files.createDirectories(folder());
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-nowarn", "-d", folder().toString()));
        String beans =
                IntStream.range(0, size).mapToObj(i -> "Bean" + i + ".class").collect(Collectors.joining(","));
        arguments.add(write(
                "Beans",
                "package generated; @org.springframework.context.annotation.Import({" + beans + "}) class Beans {}"));
        String[] parts = FIELD_AND_CHECK.get(tool);
        for (int i = 0; i < size; i++) {
            arguments.add(write(
                    "Bean" + i + "Tests",
                    TEST.replace("#", String.valueOf(i))
                            .replace("ANNOTATION", parts[0])
                            .replace("CHECK", parts[1])));
        }
        Jvm.check(
                ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)) == 0,
                "The suite does not compile");
    }

    /** The peers run without Crispy on the class path, as a project that does not use it. */
    Map<String, Double> run() {
        String classPath = Stream.concat(
                        Stream.of(folder().toString()),
                        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1)))
                .filter(entry -> tool.equals("Crispy")
                        || !entry.matches(".*crispy-(core|spring-boot-\\w+).(target.*|[^/\\\\]*[/\\\\][^/\\\\]*jar)"))
                .collect(Collectors.joining(File.pathSeparator));
        return Jvm.runOn(classPath, "-Xmx2g", SuiteRun.class.getName(), String.valueOf(size));
    }

    @Override
    public String toString() {
        return "suite " + size + " " + tool;
    }

    private Path folder() {
        return Path.of("suites", tool + size);
    }

    private String write(String name, String source) throws IOException {
        return Files.writeString(folder().resolve(name + ".java"), source).toString();
    }
}
