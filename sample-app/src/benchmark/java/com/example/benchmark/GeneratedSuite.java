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
import javax.tools.ToolProvider;

/**
 * Writes and compiles a suite of {@code @SpringBootTest} classes on the shop, each with a bean of its own.
 *
 * @param running how many of the classes run; one stands for a start from an IDE
 */
record GeneratedSuite(Style style, int size, int running) {
    /** Overrides the sample's own junit-platform.properties. A style's properties come later, and win. */
    private static final String NO_SHARING =
            "-Djunit.jupiter.extensions.autodetection.enabled=false -Dcrispy.share-contexts=false";

    private static final String AUTOWIRED = "org.springframework.beans.factory.annotation.Autowired";
    private static final String OVERRIDES = "org.springframework.test.context.bean.override.mockito.";
    private static final String STUB = "org.mockito.Mockito.when(bean.work(1)).thenReturn(2);";
    private static final String VERIFY = "org.mockito.Mockito.verify(bean).work(1);";
    private static final String ORDER = """
            org.springframework.test.web.servlet.assertj.MockMvcTester.from((org.springframework.web.context.WebApplicationContext) context)
                .post().uri("/orders").contentType("application/json").content("{\\"item\\":\\"tea\\",\\"quantity\\":2,\\"card\\":\\"card-7\\"}")
                .assertThat().hasStatusOk();""";

    /** How each class gets its bean, and what it does before and after calling it. */
    enum Style {
        NO_SPY(AUTOWIRED, "", ""),
        CRISPY_SPY(
                "dev.crispy.spring.CrispySpy",
                "",
                "dev.crispy.Crispy.spy(bean).on(b -> b.work(1)).verify();",
                "-Dcrispy.enabled=true"),
        MOCKITO_SPY(OVERRIDES + "MockitoSpyBean", "", VERIFY),
        MOCKITO_MOCK(OVERRIDES + "MockitoBean", STUB, VERIFY),
        /** Its suite ends with one plain class, which lends its context to the others. */
        SHARED_MOCK(
                OVERRIDES + "MockitoBean",
                STUB,
                VERIFY,
                "-Dcrispy.share-contexts=true",
                "-Djunit.jupiter.extensions.autodetection.enabled=true"),

        WEB(AUTOWIRED, "", ORDER),
        WEB_WILDCARD(AUTOWIRED, "", ORDER, "-Dcrispy.beans=*"),
        WEB_WILDCARD_AGENT(AUTOWIRED, "", ORDER, "-Dcrispy.beans=*", "-javaagent:" + UsersClassPath.coreJar());

        final String annotation;
        final String before;
        final String after;

        /** A style without any runs without Crispy on the class path, as a project that does not use it. */
        final String properties;

        Style(String annotation, String before, String after, String... properties) {
            this.annotation = annotation;
            this.before = before;
            this.after = after;
            this.properties = String.join(" ", properties);
        }
    }

    private static final String TEST = """
            package generated;
            @org.springframework.boot.test.context.SpringBootTest(classes = {com.example.shop.ShopApplication.class, Beans.class})
            class Bean#Tests {
                @ANNOTATION Bean# bean;
                @org.junit.jupiter.api.Test void works(org.springframework.context.ApplicationContext context) {
                    BEFORE
                    org.junit.jupiter.api.Assertions.assertEquals(2, bean.work(1));
                    AFTER
                    com.example.benchmark.SuiteRun.CONTEXTS.add(System.identityHashCode(context));
                }
            }
            class Bean# { public int work(int n) { return n + 1; } }
            """;

    static List<GeneratedSuite> of(int size, int running, Style... styles) {
        return Arrays.stream(styles)
                .map(style -> new GeneratedSuite(style, size, running))
                .toList();
    }

    void compile() throws IOException {
        Files.createDirectories(folder());
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-nowarn", "-d", folder().toString()));
        String beans = IntStream.range(0, size + lenders())
                .mapToObj(i -> "Bean" + i + ".class")
                .collect(Collectors.joining(","));
        arguments.add(write(
                "Beans",
                "package generated; @org.springframework.context.annotation.Import({" + beans + "}) class Beans {}"));
        for (int i = 0; i < size + lenders(); i++) {
            Style own = i < size ? style : Style.NO_SPY;
            arguments.add(write(
                    "Bean" + i + "Tests",
                    TEST.replace("ANNOTATION", own.annotation)
                            .replace("BEFORE", own.before)
                            .replace("AFTER", own.after)
                            .replace("#", String.valueOf(i))));
        }
        Jvm.check(
                ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)) == 0,
                "The suite does not compile");
    }

    Map<String, Double> run() {
        String classPath = folder()
                + File.pathSeparator
                + String.join(
                        File.pathSeparator,
                        style.properties.isEmpty() ? UsersClassPath.WITHOUT_CRISPY : UsersClassPath.WITH_CRISPY);
        return Jvm.runOn(
                classPath,
                String.join(
                                " ",
                                "-Xmx2g",
                                NO_SHARING,
                                style.properties,
                                SuiteRun.class.getName(),
                                String.valueOf(running + lenders()))
                        .split(" +", -1));
    }

    @Override
    public String toString() {
        return "suite " + running + " of " + size + " " + style;
    }

    private int lenders() {
        return style == Style.SHARED_MOCK ? 1 : 0;
    }

    private Path folder() {
        return Path.of("suites", style.name() + size);
    }

    private String write(String name, String source) throws IOException {
        return Files.writeString(folder().resolve(name + ".java"), source).toString();
    }
}
