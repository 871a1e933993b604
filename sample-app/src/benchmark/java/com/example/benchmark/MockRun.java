package com.example.benchmark;

import dev.crispy.measuring.Jvm;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.mockito.Mockito;

/** Mocks 150 classes and 50 JPA repositories in a fresh JVM, on whichever maker the class path names. */
final class MockRun {
    private static final Path FOLDER = Path.of("suites", "mocks");
    private static final Path MAKER = Path.of("suites", "maker");
    private static final int CLASSES = 150;
    private static final int REPOSITORIES = 50;
    private static final int BATCH = 20_000;

    /** What the timed calls go to. */
    static class Ledger {
        int book(String item, int amount) {
            return amount;
        }
    }

    private MockRun() {}

    static void compile() throws IOException {
        StringBuilder source = new StringBuilder("package generated;");
        for (int i = 0; i < CLASSES + REPOSITORIES; i++) {
            source.append(
                    i < CLASSES
                            ? "class Type" + i + " {"
                                    + IntStream.range(0, 8)
                                            .mapToObj(m -> "public java.util.List<String> work" + m
                                                    + "(String a, long b) { return null; }")
                                            .collect(Collectors.joining())
                                    + "}"
                            : "interface Type" + i
                                    + " extends org.springframework.data.jpa.repository.JpaRepository<com.example.shop.Purchase, Long> {"
                                    + "java.util.List<com.example.shop.Purchase> work0(String a, long b); }");
        }
        Path file = Files.writeString(Files.createDirectories(FOLDER).resolve("Types.java"), source);
        Jvm.check(
                ToolProvider.getSystemJavaCompiler()
                                .run(null, null, null, "-proc:none", file.toString(), "-d", FOLDER.toString())
                        == 0,
                "The types do not compile");
        Files.writeString(
                Files.createDirectories(MAKER.resolve("mockito-extensions")).resolve("org.mockito.plugins.MockMaker"),
                "dev.crispy.mockito.CrispyMockMaker");
    }

    static Map<String, Double> run(boolean isOnCrispy) {
        List<String> classPath = new ArrayList<>(List.of(FOLDER.toString()));
        classPath.addAll(isOnCrispy ? UsersClassPath.WITH_CRISPY : UsersClassPath.WITHOUT_CRISPY);
        if (isOnCrispy) {
            classPath.add(MAKER.toString());
        }
        return Jvm.runOn(String.join(File.pathSeparator, classPath), MockRun.class.getName());
    }

    @SuppressWarnings({"DirectInvocationOnMock", "MockNotUsedInProduction"})
    public static void main(String[] arguments) throws Exception {
        List<Class<?>> types = new ArrayList<>();
        for (int i = 0; i < CLASSES + REPOSITORIES; i++) {
            types.add(Class.forName("generated.Type" + i));
        }
        List<Object> mocks = new ArrayList<>();
        Jvm.report("startMs", Jvm.millisOf(() -> mocks.add(Mockito.mock(Ledger.class))));
        Jvm.report("firstMocksMs", Jvm.millisOf(() -> types.forEach(type -> mocks.add(Mockito.mock(type)))));
        for (int i = 0; i < types.size(); i++) {
            Method work = types.get(i).getMethod("work0", String.class, long.class);
            work.setAccessible(true);
            Jvm.check(List.of().equals(work.invoke(mocks.get(i + 1), "a", 1)), "A mock does not answer");
        }
        Jvm.report("furtherMockNs", nanosOf(unused -> mocks.set(0, Mockito.mock(Ledger.class))));
        Jvm.report("callNs", nanosOf(ledger -> ledger.book("tea", 2)));
    }

    /** The median of 15 batches, after as many to warm up. */
    private static double nanosOf(Consumer<Ledger> work) {
        double[] batches = new double[30];
        for (int i = 0; i < batches.length; i++) {
            Ledger ledger = Mockito.mock(Ledger.class);
            batches[i] =
                    Jvm.millisOf(() -> IntStream.range(0, BATCH).forEach(unused -> work.accept(ledger))) * 1e6 / BATCH;
        }
        return Arrays.stream(batches).skip(15).sorted().toArray()[7];
    }
}
