package dev.crispy.benchmark;

import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;

import dev.crispy.CrispyWorld;
import dev.crispy.measuring.Jvm;
import java.util.Arrays;
import org.mockito.Mockito;

/** A logged call as a user would time it: rounds of 20,000 in a plain loop, of which the median counts. */
final class PlainLoop {
    private static final int CALLS = 20_000;

    private PlainLoop() {}

    public static void main(String[] arguments) {
        boolean isCrispy = arguments[0].equals("Crispy");
        double[] nanos = new double[21];
        for (int round = -10; round < nanos.length; round++) {
            Till till = isCrispy ? new Till() : Mockito.spy(new Till());
            if (isCrispy) {
                spyInto(till);
            }
            nanos[Math.max(0, round)] = Jvm.millisOf(() -> call(till)) * 1e6 / CALLS;
            Jvm.check(
                    (isCrispy
                                    ? spy(till).countReceived("add")
                                    : Mockito.mockingDetails(till)
                                            .getInvocations()
                                            .size())
                            == CALLS,
                    "Calls were lost");
            CrispyWorld.reset();
            if (!isCrispy) {
                Mockito.clearInvocations(till);
            }
        }
        Arrays.sort(nanos);
        Jvm.report("ns", nanos[nanos.length / 2]);
    }

    private static void call(Till till) {
        for (int i = 0; i < CALLS; i++) {
            till.add("tea", i);
        }
    }
}
