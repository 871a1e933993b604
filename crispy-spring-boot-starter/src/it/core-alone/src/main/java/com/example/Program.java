package com.example;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.Crispy.stubConst;
import static dev.crispy.api.Times.never;

import dev.crispy.CrispyWorld;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Uses Crispy without any test framework, and prints what it saw. */
public final class Program {
    record Receipt(String id) {}

    interface Gateway {
        Receipt charge(int cents);
    }

    private static final Duration TIMEOUT = Duration.ofSeconds(1);

    private Program() {}

    public static void main(String[] arguments) throws Exception {
        switch (arguments[0]) {
            case "spy" -> System.out.println(spyOnAGreeter());
            case "everything" -> everything();
            case "doubles" -> doubles();
            case "threads" -> threads();
            case "fullLogs" -> fullLogs();
            case "hidden" -> hidden();
            default -> throw new IllegalArgumentException(arguments[0]);
        }
    }

    private static String spyOnAGreeter() {
        Greeter greeter = new Greeter();
        greeter.greet("");
        spyInto(greeter);
        greeter.greet("ann");
        return spy(greeter).receivedMessages().toString();
    }

    private static void everything() {
        stubConst(Program.class, "TIMEOUT", Duration.ZERO);
        Receipt receipt = doubleOf(Receipt.class, Map.of("id", "r-1"));
        Greeter generated = doubleOf(Greeter.class, Map.of("greet", "hi"));
        System.out.println(spyOnAGreeter() + " " + TIMEOUT + " " + receipt.id() + " " + generated.greet("bob"));
    }

    private static void doubles() {
        Gateway gateway = doubleOf(Gateway.class);
        Greeter greeter = doubleOf(Greeter.class);
        spy(gateway).when(g -> g.charge(5)).returns(new Receipt("r-1"));
        spy(greeter).when(g -> g.greet("ann")).callsOriginal();
        System.out.println(gateway.charge(5) + " " + greeter.greet("ann"));
    }

    private static void fullLogs() {
        List<Greeter> greeters = List.of(new Greeter(), new Greeter());
        for (Greeter greeter : greeters) {
            spyInto(greeter).stub("greet", "hi");
            for (int i = 0; i < 1_000_000; i++) {
                greeter.greet("ann");
            }
        }
        try {
            spy(greeters.get(0)).on("greet").verify(never());
        } catch (AssertionError failure) {
            System.out.println(failure.getMessage() + "\n" + CrispyWorld.trace());
        }
    }

    private static void hidden() throws ReflectiveOperationException {
        Class<?> type = Class.forName("hidden.Names");
        Object names = doubleOf(type, Map.of("first", "ann"));
        spy(names).on("both").callsOriginal();
        System.out.println(
                Class.forName("shown.Door").getMethod("both", Object.class).invoke(null, names));
    }

    private static void threads() throws Exception {
        CyclicBarrier together = new CyclicBarrier(8);
        ExecutorService pool = Executors.newFixedThreadPool(8);
        Callable<String> firstSpy = () -> {
            together.await();
            return spyOnAGreeter();
        };
        for (Future<String> log : pool.invokeAll(Collections.nCopies(8, firstSpy))) {
            System.out.println(log.get());
        }
        pool.shutdown();
    }
}
