package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Keeps the manual from rotting: each of its examples must be an excerpt of a test that the build runs. */
class ManualTests {
    private static final Path ROOT = Path.of("..");
    private static final Pattern BLOCK = Pattern.compile("```(?:java|kotlin)\\R(.*?)```", Pattern.DOTALL);
    private static final Pattern CALL_IN_LAST_COLUMN =
            Pattern.compile("`([a-zA-Z][^`]*\\))`(?=[^|]*\\|$)", Pattern.MULTILINE);
    private static final Pattern VERSION =
            Pattern.compile("crispy-[a-z-]+(?::|</artifactId>\\s*<version>)(\\d[\\w.-]*)");
    private static final Pattern LINK = Pattern.compile("]\\((?!http)([^)#]*)(?:#([^)]+))?\\)");

    static Stream<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            return Stream.concat(Stream.of(ROOT.resolve("README.md"), ROOT.resolve("CONTRIBUTING.md")), docs)
                    .toList()
                    .stream();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyExampleIsPartOfATest(Path page) throws IOException {
        boolean hasRecipes = page.getFileName().toString().startsWith("from-");

        assertThat(untestedIn(Files.readString(page), hasRecipes)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"README.md", "docs/recipes.md"})
    void everyRecipeIsAWholeTestWithItsImports(String page) throws IOException {
        List<String> wholeTests = new ArrayList<>();
        try (Stream<Path> files = Files.walk(ROOT.resolve("sample-app/src/test/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                wholeTests.add(
                        Files.readString(file).replaceFirst("package .*;", "").replaceAll("\\s", ""));
            }
        }

        assertThat(BLOCK.matcher(Files.readString(ROOT.resolve(page))).results())
                .isNotEmpty()
                .allSatisfy(recipe ->
                        assertThat(wholeTests).contains(recipe.group(1).replaceAll("\\s", "")));
    }

    @Test
    void theManualAndTheModulesNameTheVersionOfTheParent() throws IOException {
        String version = versionsIn(ROOT.resolve("pom.xml")).get(0);

        for (Path page : pages().toList()) {
            assertThat(versionsIn(page)).as("%s", page).allMatch(version::equals);
        }
        assertThat(versionsIn(ROOT.resolve("README.md"))).isNotEmpty();
        assertThat(versionsIn(ROOT.resolve("docs/setup.md"))).hasSize(3);
        for (String module : List.of(
                "crispy-core", "crispy-spring-boot-autoconfigure", "crispy-spring-boot-starter", "sample-app")) {
            assertThat(versionsIn(ROOT.resolve(module).resolve("pom.xml")))
                    .as(module)
                    .containsExactly(version);
        }
    }

    private static List<String> versionsIn(Path file) throws IOException {
        return VERSION.matcher(Files.readString(file))
                .results()
                .map(found -> found.group(1))
                .toList();
    }

    @Test
    void anExampleThatNoTestHasIsNoticed() throws IOException {
        assertThat(untestedIn("```java\nspy(gateway).forget();\n```\n| `a` | `spy.forget()` |\n", true))
                .hasSize(2);
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyLinkLeadsSomewhere(Path page) throws IOException {
        for (MatchResult link : LINK.matcher(Files.readString(page)).results().toList()) {
            String target = Files.readString(link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1)));

            assertThat(target)
                    .containsIgnoringCase(
                            link.group(2) == null ? "# " : "# " + link.group(2).replace('-', ' '));
        }
    }

    /** Layout does not count, and an example may close its class early. */
    private static List<String> untestedIn(String page, boolean withTables) throws IOException {
        StringBuilder tests = new StringBuilder();
        for (String module :
                List.of("crispy-core/src/test", "sample-app/src/test", "crispy-spring-boot-starter/src/it")) {
            try (Stream<Path> files = Files.walk(ROOT.resolve(module))) {
                for (Path file : files.filter(each -> each.toString().matches(".*(Tests\\.(java|kt)|\\.kts)")
                                && !each.endsWith("ManualTests.java"))
                        .toList()) {
                    tests.append(Files.readString(file).replaceAll("\\s", ""));
                }
            }
        }
        return Stream.concat(
                        BLOCK.matcher(page).results(),
                        withTables ? CALL_IN_LAST_COLUMN.matcher(page).results() : Stream.empty())
                .map(example -> example.group(1))
                .filter(example -> tests.indexOf(example.replaceAll("\\s", "").replaceAll("}$", "")) < 0)
                .toList();
    }
}
