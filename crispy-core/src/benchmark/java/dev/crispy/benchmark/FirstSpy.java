package dev.crispy.benchmark;

import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;

import dev.crispy.measuring.Jvm;
import org.mockito.Mockito;

/** The time from a fresh JVM's first line to its first logged call. */
final class FirstSpy {
    private FirstSpy() {}

    public static void main(String[] arguments) {
        boolean isCrispy = arguments[0].equals("Crispy");
        long start = System.nanoTime();
        Till till = new Till();
        if (isCrispy) {
            spyInto(till);
        } else {
            till = Mockito.spy(till);
        }
        till.add("tea", 2);
        Jvm.report("ms", (System.nanoTime() - start) / 1e6);
        Jvm.check(
                isCrispy
                        ? spy(till).receivedOnce("add")
                        : Mockito.mockingDetails(till).getInvocations().size() == 1,
                "The call was not logged");
    }
}
