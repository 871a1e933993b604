package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jacoco.core.analysis.Analyzer;
import org.jacoco.core.analysis.CoverageBuilder;
import org.jacoco.core.tools.ExecFileLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each test starts a JVM whose class path has neither JUnit nor Spring. */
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

        String output = run("spy", NO_ATTACHING);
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

    private static String agent(String jar) {
        return "-javaagent:"
                + jars().filter(path -> new File(path).getName().startsWith(jar))
                        .findFirst()
                        .orElseThrow();
    }

    private static Stream<String> jars() {
        return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1));
    }

    private static String run(String scenario, String... options) throws Exception {
        String classPath = jars().filter(
                        path -> !new File(path).getName().matches("(junit|mockito|org.jacoco|asm|test-classes).*"))
                .collect(Collectors.joining(File.pathSeparator));
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-cp", classPath));
        command.addAll(List.of(options));
        command.addAll(List.of(Program.class.getName(), scenario));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
    }
}
