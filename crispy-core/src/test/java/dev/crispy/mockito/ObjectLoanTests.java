package dev.crispy.mockito;

import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.testing.Outcomes.namesOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.mockingDetails;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;
import static org.mockito.Mockito.when;
import static org.mockito.Mockito.withSettings;

import dev.crispy.internal.spi.ObjectLoan;
import dev.crispy.junit.CrispyExtension;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.Mockito;

@ExtendWith(CrispyExtension.class)
@SuppressWarnings({"DirectInvocationOnMock", "try"})
class ObjectLoanTests {
    interface Counter {
        int next();
    }

    static class Tally implements Counter {
        private int count = 10;

        @Override
        public int next() {
            return ++count;
        }

        int twice() {
            return next() + next();
        }
    }

    private final Tally tally = new Tally();
    private final ObjectLoan loan = new ObjectLoan(List.of(tally), tally);

    @AfterEach
    void close() {
        loan.close();
    }

    @Test
    void anObjectIsAMockOnEveryThreadAndThenItselfAgain() {
        spyInto(tally);
        loan.asMock(Counter.class, withSettings().name("counter"));
        when(tally.next()).thenReturn(7);

        assertThat(CompletableFuture.supplyAsync(tally::next).join()).isEqualTo(7);
        assertThat(tally.twice()).isZero();
        assertThat(tally).hasToString("counter");
        verify(tally).next();
        Mockito.reset(tally);
        assertThat(tally.next()).isZero();
        assertThat(namesOf(spy(tally))).containsExactly("next", "next");

        loan.close();

        assertThat(mockingDetails(tally).isMock()).isFalse();
        assertThat(tally.twice()).isEqualTo(23);
        assertThat(namesOf(spy(tally))).containsExactly("twice", "next", "next");
    }

    static class Branch {
        Tally tally() {
            return new Tally();
        }

        <T extends Counter & Runnable> T worker(T model) {
            return model;
        }

        String name() {
            return "real";
        }
    }

    @Test
    void anAnswerThatMakesMocksGetsOrdinaryOnes() {
        Branch branch = new Branch();
        try (ObjectLoan deep = new ObjectLoan(List.of(branch), branch)) {
            deep.asMock(Branch.class, withSettings().defaultAnswer(Mockito.RETURNS_DEEP_STUBS));
            when(branch.tally().next()).thenReturn(7);

            assertThat(branch.tally().next()).isEqualTo(7);
            assertThat((Object) branch.worker(null)).isInstanceOf(Runnable.class);
            assertThat(branch.name()).isNull();
            Mockito.reset(branch.tally());
            assertThat(branch.tally().next()).isZero();
        }
        try (ObjectLoan mocks = new ObjectLoan(List.of(branch), branch)) {
            mocks.asMock(Branch.class, withSettings().defaultAnswer(Mockito.RETURNS_MOCKS));

            assertThat(branch.tally().next()).isZero();
        }
        try (ObjectLoan smart = new ObjectLoan(List.of(branch), branch)) {
            smart.asMock(Branch.class, withSettings().defaultAnswer(Mockito.RETURNS_SMART_NULLS));

            assertThat(branch.tally().toString()).startsWith("SmartNull");
        }
    }

    @Test
    void aMocksRealMethodHasNoState() {
        loan.asMock(Tally.class, withSettings().defaultAnswer(Mockito.CALLS_REAL_METHODS));

        assertThat(tally.twice()).isEqualTo(3);
        verify(tally, Mockito.times(2)).next();
        loan.close();
        assertThat(tally.next()).isEqualTo(11);
    }

    @Test
    void aFieldThatTheTestSetsIsSeenByRealMethodsAndGoneAfterwards() {
        loan.asMock(Tally.class, withSettings().defaultAnswer(Mockito.CALLS_REAL_METHODS));
        tally.count = 100;

        assertThat(tally.twice()).isEqualTo(203);

        loan.close();

        assertThat(tally.next()).isEqualTo(11);
    }

    @Test
    void aSpyIsTheObjectItselfAndKnowsItsEarlierCalls() {
        ObjectLoan.Watch watch = new ObjectLoan.Watch();
        Runnable end = watch.begin(tally);
        tally.next();
        end.run();

        loan.asSpy(Tally.class, withSettings(), watch);

        assertThat(mockingDetails(tally).isSpy()).isTrue();
        assertThat(tally.twice()).isEqualTo(25);
        verify(tally, Mockito.times(3)).next();
        loan.close();
        assertThat(tally.next()).isEqualTo(14);
    }

    @Test
    void mockitoNamesTheCallerAndNoFrameOfCrispys() {
        loan.asMock(Tally.class, withSettings());
        tally.next();

        assertThatThrownBy(() -> verifyNoInteractions(tally)).hasMessageNotContaining("Tally.next(");
        assertThatThrownBy(() -> verify(tally).twice())
                .hasMessageContaining("mockitoNamesTheCallerAndNoFrameOfCrispys")
                .satisfies(failure -> assertThat(failure.getMessage() + Arrays.toString(failure.getStackTrace()))
                        .doesNotContain("crispy.internal", "CrispyBridge"));
    }
}
