package com.example;

import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.api.Times.twice;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.spring.CrispySpy;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest(classes = StarterTests.Greeter.class)
class StarterTests {
    static class Greeter {
        public String greet(String name) {
            return "hello " + name;
        }
    }

    @CrispySpy
    Greeter greeter;

    @Test
    void spiesOnABean() {
        spy(greeter).when(g -> g.greet("bob")).returns("stubbed");

        assertThat(greeter.greet("ann") + ", " + greeter.greet("bob")).isEqualTo("hello ann, stubbed");
        spy(greeter).on("greet").verify(twice());
    }

    @Test
    void spiesOnAPlainObject() {
        List<String> names = new ArrayList<>();
        spyInto(names);

        names.add("ann");

        assertThat(spy(names).receivedOnce("add", "ann")).isTrue();
    }

    @Test
    void theProjectsBootChoosesTheVersions() {
        boolean isBoot3 = System.getProperty("boot.version").startsWith("3.");

        assertThat(SpringBootVersion.getVersion()).isEqualTo(System.getProperty("boot.version"));
        assertThat(System.getProperty("java.class.path"))
                .contains(
                        isBoot3
                                ? List.of(
                                        "byte-buddy-1.17",
                                        "byte-buddy-agent-1.17",
                                        "junit-jupiter-api-5",
                                        "spring-test-6",
                                        "spring-aop-6")
                                : List.of(
                                        "byte-buddy-1.18",
                                        "byte-buddy-agent-1.18",
                                        "junit-jupiter-api-6",
                                        "spring-test-7",
                                        "spring-aop-7"))
                .doesNotContain("archunit", "jqwik", "error_prone", "nullaway", "hibernate", "configuration-processor");
    }

    @ParameterizedTest
    @CsvSource({
        "crispy-core, dev.crispy",
        "crispy-spring-boot-autoconfigure, dev.crispy.spring",
        "crispy-spring-boot-starter, dev.crispy.spring.starter"
    })
    void whatIsPublishedStandsAlone(String artifact, String module) throws IOException {
        String jar = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> new File(entry).getName().startsWith(artifact))
                .findFirst()
                .orElseThrow();
        String stem = jar.substring(0, jar.length() - ".jar".length());

        assertThat(Files.readString(Path.of(stem + ".pom")))
                .doesNotContain("<parent>", "<dependencyManagement>", "<scope>test", "<build>", "<profile>");
        Path built = Path.of(System.getProperty("crispy.root"), artifact, "target");
        assertThat(Stream.of("-sources.jar", "-javadoc.jar"))
                .allMatch(kind -> Files.exists(built.resolve(new File(stem).getName() + kind)));
        try (JarFile file = new JarFile(jar)) {
            assertThat(file.getManifest().getMainAttributes().getValue("Automatic-Module-Name"))
                    .isEqualTo(module);
        }
    }
}
