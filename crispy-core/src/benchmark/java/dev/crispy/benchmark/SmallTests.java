package dev.crispy.benchmark;

import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.api.Times.times;

import dev.crispy.junit.CrispyExtension;
import dev.crispy.measuring.Jvm;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.mockito.Mockito;
import org.mockito.junit.jupiter.MockitoExtension;

/** The time of a small test under JUnit: a spy, a stub, five calls and a check. An empty test shows JUnit's own share. */
final class SmallTests {
    private static final int TESTS = 10_000;

    private SmallTests() {}

    static class Empty {
        @RepeatedTest(TESTS)
        void test() {
            call(new Till());
        }
    }

    @ExtendWith(CrispyExtension.class)
    static class WithCrispy {
        @RepeatedTest(TESTS)
        void test() {
            Till till = new Till();
            spyInto(till).when(t -> t.add("tea", 2)).returns(5);
            call(till);
            spy(till).on(t -> t.add("tea", 2)).verify(times(5));
        }
    }

    @ExtendWith(MockitoExtension.class)
    static class WithMockito {
        @RepeatedTest(TESTS)
        void test() {
            Till till = Mockito.spy(new Till());
            Mockito.doReturn(5).when(till).add("tea", 2);
            call(till);
            Mockito.verify(till, Mockito.times(5)).add("tea", 2);
        }
    }

    public static void main(String[] arguments) {
        double best = Double.MAX_VALUE;
        for (int round = 0; round < 6; round++) {
            SummaryGeneratingListener listener = new SummaryGeneratingListener();
            best = Math.min(
                    best,
                    Jvm.millisOf(() -> LauncherFactory.create()
                            .execute(
                                    LauncherDiscoveryRequestBuilder.request()
                                            .selectors(DiscoverySelectors.selectClass(
                                                    SmallTests.class.getName() + "$" + arguments[0]))
                                            .build(),
                                    listener)));
            Jvm.check(listener.getSummary().getTestsSucceededCount() == TESTS, "Not every test passed");
        }
        Jvm.report("microsEach", best * 1_000 / TESTS);
    }

    private static void call(Till till) {
        for (int i = 0; i < 5; i++) {
            Jvm.check(till.add("tea", 2) == 5, "The call gave a wrong result");
        }
    }
}
