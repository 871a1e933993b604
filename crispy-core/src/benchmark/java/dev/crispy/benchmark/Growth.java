package dev.crispy.benchmark;

import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.measuring.Jvm.check;
import static dev.crispy.measuring.Jvm.millisOf;
import static dev.crispy.measuring.Jvm.report;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.crispy.Crispy;
import dev.crispy.CrispyWorld;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.mockito.Mockito;

/** Time and retained memory at a given size. Each measurement gets a JVM of its own, and warms it up first. */
final class Growth {
    private Growth() {}

    public static void main(String[] arguments) {
        int size = Integer.parseInt(arguments[1]);
        switch (arguments[0]) {
            case "calls", "callsWithoutGc" -> calls(size);
            case "callsMockito" -> callsMockito(size);
            case "spies" -> spies(size);
            case "resetAfterSpies" -> resetAfter(size);
            case "pastTheLimit" -> pastTheLimit(size);
            default -> throw new IllegalArgumentException(arguments[0]);
        }
    }

    private static void calls(int count) {
        Till till = new Till();
        spyInto(till);
        for (int round = 0; round < 10; round++) {
            call(till, 100_000);
            check(spy(till).countReceived("add", "tea", 2) == 100_000, "Calls were lost");
            CrispyWorld.reset();
        }
        long before = usedBytes();
        report("callsMs", millisOf(() -> call(till, count)));
        report("bytesEach", (usedBytes() - before) / (double) count);
        report("queryMs", millisOf(() -> check(spy(till).countReceived("add", "tea", 2) == count, "Calls were lost")));
        report("resetMicros", 1_000 * millisOf(CrispyWorld::reset));
    }

    private static void callsMockito(int count) {
        Till till = Mockito.spy(new Till());
        call(till, 1_000);
        Mockito.clearInvocations(till);
        long before = usedBytes();
        call(till, count);
        report("bytesEach", (usedBytes() - before) / (double) count);
        check(Mockito.mockingDetails(till).getInvocations().size() == count, "Calls were lost");
    }

    private static void spies(int count) {
        for (int round = 0; round < 50; round++) {
            usedSpies(1_000);
            CrispyWorld.reset();
        }
        List<Till> tills = new ArrayList<>();
        long before = usedBytes();
        report("spiesMs", millisOf(() -> tills.addAll(usedSpies(count))));
        report("bytesEach", (usedBytes() - before) / (double) count);
        report("resetMs", millisOf(CrispyWorld::reset));
        check(tills.stream().allMatch(till -> spy(till).receivedMessages().isEmpty()), "A log was not emptied");
    }

    /** A reset after one call, while many other spies are attached. */
    private static void resetAfter(int idleSpies) {
        List<Till> idle = usedSpies(idleSpies);
        CrispyWorld.reset();
        long nanos = 0;
        for (int i = -200_000; i < 200_000; i++) {
            call(idle.get(0), 1);
            long start = System.nanoTime();
            CrispyWorld.reset();
            nanos += i < 0 ? 0 : System.nanoTime() - start;
        }
        report("resetNs", nanos / 200_000.0);
        check(idle.stream().allMatch(Crispy::isSpied), "A spy was detached");
    }

    private static void pastTheLimit(int count) {
        Till till = new Till();
        spyInto(till);
        call(till, 1_000_000);
        check(spy(till).countReceived("add") == 1_000_000, "Calls were lost");
        report("atLimitMb", usedBytes() / 1e6);
        call(till, count - 1_000_000);
        report("atEndMb", usedBytes() / 1e6);
        check(
                String.valueOf(catchThrowable(() -> spy(till).received("add"))).contains(count + " calls"),
                "The limit was not reported");
    }

    private static List<Till> usedSpies(int count) {
        List<Till> tills = Stream.generate(Till::new).limit(count).toList();
        for (Till till : tills) {
            spyInto(till);
            call(till, 1);
            check(spy(till).receivedOnce("add"), "A call was lost");
        }
        return tills;
    }

    private static void call(Till till, int count) {
        for (int i = 0; i < count; i++) {
            till.add("tea", 2);
        }
    }

    /** Dead spies are queued by another thread, and leave their tables at the next write. */
    private static long usedBytes() {
        System.gc();
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200));
        spyInto(new Till());
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
