package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.jacoco.core.analysis.Analyzer;
import org.jacoco.core.analysis.CoverageBuilder;
import org.jacoco.core.tools.ExecFileLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each test starts a JVM that runs neither JUnit nor Spring. */
@Timeout(120)
class AgentTests {
    private static final String LOG = "[greet(\"ann\")]";
    private static final String NO_ATTACHING = "-XX:+DisableAttachMechanism";

    @Test
    void theCoreJarAsAgentPrintsNoWarning() throws Exception {
        String unsafe = Runtime.version().feature() >= 23 ? "--sun-misc-unsafe-memory-access=deny" : "-ea";

        assertEquals(LOG + " PT0S r-1 hi", run("everything", NO_ATTACHING, unsafe, agent("crispy-core")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"byte-buddy-agent", "mockito-core"})
    void anAgentThatIsThereAlreadyIsUsed(String jar) throws Exception {
        assertEquals(LOG, run("spy", NO_ATTACHING, agent(jar)));
    }

    @Test
    void withoutAnAgentCrispyAttachesOne() throws Exception {
        assertTrue(run("spy").endsWith(LOG));
    }

    @Test
    void withoutAttachingDoublesWorkAndASpyGivesTheFlag() throws Exception {
        assertEquals("Receipt[id=r-1] hello ann", run("doubles", NO_ATTACHING));

        String output = failure("spy", NO_ATTACHING);
        assertTrue(
                output.contains(
                        "CrispyException: Cannot spy in place: that needs an agent, and this JVM does not let Crispy attach one."
                                + " Start the test JVM with " + agent("crispy-core")),
                output);
    }

    @Test
    void eightThreadsMakeTheirFirstSpyAtOnce() throws Exception {
        assertEquals(8, run("threads").lines().filter(LOG::equals).count());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSpiedClassKeepsItsCoverage(boolean isJacocoFirst, @TempDir Path folder) throws Exception {
        File data = folder.resolve("jacoco.exec").toFile();
        String jacoco = agent("org.jacoco.agent") + "=destfile=" + data;

        assertEquals(
                LOG,
                isJacocoFirst ? run("spy", jacoco, agent("crispy-core")) : run("spy", agent("crispy-core"), jacoco));

        ExecFileLoader execution = new ExecFileLoader();
        execution.load(data);
        CoverageBuilder coverage = new CoverageBuilder();
        new Analyzer(execution.getExecutionDataStore(), coverage)
                .analyzeAll(new File("target/classes/com/example/Greeter.class"));
        var greeter = coverage.getClasses().iterator().next();
        assertEquals(
                2, greeter.getBranchCounter().getCoveredCount(), "one branch ran before the spy, and one under it");
        assertEquals(1, greeter.getMethodCounter().getMissedCount());
    }

    @ParameterizedTest
    @CsvSource({"crispy, true", "crispy, false", "mockito, true", "mockito, false"})
    void aSpiedMockLogsOnlyTrueCallsWhoeverCameFirst(String first, boolean hasAgent) throws Exception {
        String classPath = System.getProperty("java.class.path");

        String output = java(
                0, hasAgent ? agent("crispy-core") : "-ea", "-cp", classPath, BesideMockito.class.getName(), first);

        assertTrue(output.endsWith("hi " + LOG), output);
    }

    @Test
    void aFailureIsReportedInTheHeapThatTheLogsFill() throws Exception {
        String output = run("fullLogs", "-Xmx256m", agent("crispy-core"));

        assertTrue(output.startsWith("Expected") && output.contains("received 1000000 times"), output);
    }

    @Test
    void anOldByteBuddyIsNamed() throws Exception {
        String classPath = "target/old/byte-buddy.jar" + File.pathSeparator + bareClassPath();

        String output = java(1, "-cp", classPath, Program.class.getName(), "spy");

        assertTrue(output.contains("ByteBuddy 1.14.11: Crispy needs 1.15"), output);
    }

    @Test
    void aPackageThatItsModuleDoesNotExportIsOpened(@TempDir Path folder) throws Exception {
        Path module = Files.writeString(folder.resolve("module-info.java"), "module hidden { exports shown; }");
        Path type = Files.writeString(
                folder.resolve("Names.java"),
                "package hidden; public interface Names { String first(); default String both() { return first() + '!'; } }");
        Path door = Files.writeString(
                folder.resolve("Door.java"),
                "package shown; public class Door { public static String both(Object o) { return ((hidden.Names) o).both(); } }");
        String classes = folder.resolve("hidden").toString();
        assertEquals(
                0,
                ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-d", classes, module.toString(), type.toString(), door.toString()));
        String[] options = {"--module-path", classes, "--add-modules", "hidden", NO_ATTACHING, "-ea"};

        String refusal = failure("hidden", options);
        assertTrue(refusal.contains("--add-opens hidden/hidden=ALL-UNNAMED"), refusal);
        options[5] = "--add-opens=hidden/hidden=ALL-UNNAMED";
        assertEquals("ann!", run("hidden", options));
        options[5] = agent("crispy-core");
        assertEquals("ann!", run("hidden", options));
    }

    private static String agent(String jar) {
        return "-javaagent:"
                + jars().filter(path -> new File(path).getName().startsWith(jar))
                        .findFirst()
                        .orElseThrow();
    }

    private static Stream<String> jars() {
        return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1));
    }

    private static String bareClassPath() {
        return jars().filter(path -> !new File(path).getName().matches("(junit|mockito|org.jacoco|asm|test-classes).*"))
                .collect(Collectors.joining(File.pathSeparator));
    }

    private static String run(String scenario, String... options) throws Exception {
        return program(0, scenario, options);
    }

    /** The output of a scenario that must end in an uncaught exception. */
    private static String failure(String scenario, String... options) throws Exception {
        return program(1, scenario, options);
    }

    private static String program(int exitCode, String scenario, String... options) throws Exception {
        return java(
                exitCode,
                Stream.concat(Stream.of(options), Stream.of("-cp", bareClassPath(), Program.class.getName(), scenario))
                        .toArray(String[]::new));
    }

    private static String java(int exitCode, String... arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of(arguments));
        command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.add(1, "-XX:TieredStopAtLevel=1");
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
        assertEquals(exitCode, process.waitFor(), output);
        return output;
    }
}
