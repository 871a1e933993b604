package dev.crispy.benchmark;

import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;

import dev.crispy.CrispyWorld;
import dev.crispy.measuring.Jvm;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import org.mockito.Mockito;

/** A logged call as a user would time it: rounds of 20,000 in a plain loop, of which the median counts. */
final class PlainLoop {
    private static final int CALLS = 20_000;

    private PlainLoop() {}

    /** Takes the library, and the seconds to warm up for. It warms up for at least 10 rounds. */
    public static void main(String[] arguments) {
        boolean isCrispy = arguments[0].equals("Crispy");
        long warm = System.nanoTime() + TimeUnit.SECONDS.toNanos(Long.parseLong(arguments[1]));
        for (int round = 0; round < 10 || System.nanoTime() < warm; round++) {
            nanosPerCall(isCrispy);
        }
        double[] nanos = DoubleStream.generate(() -> nanosPerCall(isCrispy))
                .limit(21)
                .sorted()
                .toArray();
        Jvm.report("ns", nanos[nanos.length / 2]);
    }

    private static double nanosPerCall(boolean isCrispy) {
        Till till = isCrispy ? new Till() : Mockito.spy(new Till());
        if (isCrispy) {
            spyInto(till);
        }
        double millis = Jvm.millisOf(() -> call(till));
        int logged = isCrispy
                ? spy(till).countReceived("add")
                : Mockito.mockingDetails(till).getInvocations().size();
        Jvm.check(logged == CALLS, "Calls were lost");
        CrispyWorld.reset();
        if (!isCrispy) {
            Mockito.clearInvocations(till);
        }
        return millis * 1e6 / CALLS;
    }

    private static void call(Till till) {
        for (int i = 0; i < CALLS; i++) {
            till.add("tea", i);
        }
    }
}
