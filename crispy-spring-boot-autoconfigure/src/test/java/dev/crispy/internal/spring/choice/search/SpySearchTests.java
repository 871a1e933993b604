package dev.crispy.internal.spring.choice.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.spring.CrispySpy;
import dev.crispy.spring.fixtures.MailApplication;
import dev.crispy.spring.fixtures.Mailer;
import dev.crispy.spring.fixtures.Signup;
import dev.crispy.testing.Jupiter;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.test.context.BootstrapUtils;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

class SpySearchTests {
    private static final String IMPORTS =
            "import dev.crispy.spring.*; import dev.crispy.spring.fixtures.*; import java.lang.annotation.*;";

    @SpringJUnitConfig(MailApplication.class)
    static class Searched {
        @CrispySpy
        Mailer mailer;
    }

    @TempDir
    Path folder;

    @Test
    void findsChoosersInFoldersAndTestJarsBehindAManifestOnlyJar() throws Exception {
        compile("out put", "Direct", "class Direct { @CrispySpy Mailer m; static { if (true) throw new Error(); } }");
        Path second = compile(
                "second",
                "Composed",
                "@Retention(RetentionPolicy.RUNTIME) @CrispySpy @interface Mine {}"
                        + " class Composed { class Inner { Inner(String s, @Mine Mailer m) {} } }");
        Path broken = compile("broken", "Orphan", "class Gone {} class Orphan extends Gone { @CrispySpy Mailer m; }");
        Files.delete(broken.resolve("Gone.class"));
        Files.writeString(broken.resolve("Damaged.class"), "RuntimeVisible Ldev/crispy/spring/CrispySpy;");
        Path shared = compile("shared", "Shared", "class Shared { void test(@CrispySpy Mailer m) {} }");
        Path testJar = jar("lib/1.0/lib-1.0-tests.jar", new Manifest(), shared.resolve("Shared.class"));
        Manifest listing = new Manifest();
        listing.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        listing.getMainAttributes()
                .put(
                        Attributes.Name.CLASS_PATH,
                        "out%20put/ " + second.toUri() + " broken/ missing.jar " + testJar.toUri());
        Path booter = jar("booter.jar", listing);

        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {booter.toUri().toURL()}, getClass().getClassLoader())) {
            SpySearch search = new SpySearch(List.of(CrispySpy.class), List.of(booter), loader);

            assertThat(search.choosersOf(Mailer.class))
                    .extracting(Class::getName)
                    .containsExactlyInAnyOrder("Direct", "Composed$Inner", "Shared");
            assertThat(search.choosersOf(Signup.class)).isEmpty();
            assertThat(TestClassPath.rootsOf(loader)).contains(booter);
        }
    }

    @Test
    void aClassThatTheSearchCannotSeeGetsAContextOfItsOwnAndWorks() throws Exception {
        Path hidden = compile("hidden", "Hidden", """
                @org.springframework.test.context.junit.jupiter.SpringJUnitConfig(Hidden.Application.class)
                public class Hidden {
                    public interface Rule { int apply(); }
                    public static class Application {
                        @org.springframework.context.annotation.Bean Rule rule() { return () -> 1; }
                    }
                    @CrispySpy Rule rule;
                    @org.junit.jupiter.api.Test void test() {
                        rule.apply();
                        dev.crispy.Crispy.spy(rule).on("apply").verify();
                    }
                }""");

        assertThat(BootstrapUtils.resolveTestContextBootstrapper(Searched.class)
                        .buildMergedContextConfiguration()
                        .getContextCustomizers())
                .as("the search has run, on the ordinary class path")
                .anyMatch(customizer -> customizer.toString().contains("unseen=[]"));

        ClassLoader before = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {hidden.toUri().toURL()}, before)) {
            Thread.currentThread().setContextClassLoader(loader);
            Class<?> test = loader.loadClass("Hidden");

            assertThat(BootstrapUtils.resolveTestContextBootstrapper(test)
                            .buildMergedContextConfiguration()
                            .getContextCustomizers())
                    .anyMatch(customizer -> customizer.toString().contains("unseen=[class Hidden]"));
            Jupiter.run(test).assertPassed(1);
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }
    }

    private Path compile(String output, String name, String source) throws IOException {
        Path classes = Files.createDirectories(folder.resolve(output));
        Path file = Files.writeString(folder.resolve(name + ".java"), IMPORTS + source);
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-d", classes.toString(), file.toString()))
                .isZero();
        return classes;
    }

    private Path jar(String name, Manifest manifest, Path... files) throws IOException {
        Path jar = folder.resolve(name);
        Files.createDirectories(jar.getParent());
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest)) {
            for (Path file : files) {
                out.putNextEntry(new JarEntry(file.getFileName().toString()));
                Files.copy(file, out);
            }
        }
        return jar;
    }
}
