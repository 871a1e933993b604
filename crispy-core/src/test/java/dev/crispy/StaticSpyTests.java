package dev.crispy;

import static dev.crispy.Crispy.isSpied;
import static dev.crispy.Crispy.only;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.api.Times.once;
import static dev.crispy.testing.Outcomes.namesOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.fixtures.Ids;
import dev.crispy.junit.CrispyExtension;
import dev.crispy.testing.Jit;
import java.time.Instant;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CrispyExtension.class)
class StaticSpyTests {
    @Test
    void logsAndStubsStaticMethodsPrivateOnesToo() {
        spyInto(Ids.class).stub("prefix", "x-");

        assertThat(Ids.next()).isEqualTo("x-1");
        assertThat(namesOf(spy(Ids.class))).containsExactly("next", "prefix");
        assertThat(spy(Ids.class).on("next").first().receiver()).isEqualTo(Ids.class);
    }

    @Test
    void aLambdaSelectsAStaticWithoutRunningIt() {
        spyInto(Ids.class).when(c -> Ids.of(7)).answers(call -> call.callOriginal(8));

        assertThat(spy(Ids.class).receivedMessages()).isEmpty();
        assertThat(Ids.of(7) + Ids.of(1)).isEqualTo("id-8id-1");
        spy(Ids.class).on(c -> Ids.of(7)).verify(once());
    }

    @Test
    void aPoolFromBeforeTheSpySeesTheStub() throws Exception {
        ExecutorService pool = Executors.newSingleThreadExecutor();
        assertThat(pool.submit(Ids::next).get()).isEqualTo("id-1");

        spyInto(Ids.class).stub("next", "stubbed");

        assertThat(pool.submit(Ids::next).get()).isEqualTo("stubbed");
        assertThat(spy(Ids.class).on("next").first().thread()).isNotSameAs(Thread.currentThread());
        pool.shutdown();
    }

    static final class Squares {
        static final int[] TABLE = {square(2), square(3)};

        static int square(int n) {
            return n * n;
        }
    }

    @Test
    void aStubNeverReachesTheStaticInitializer() {
        spyInto(Squares.class).stub("square", -1);
        assertThat(Squares.square(5)).isEqualTo(-1);
        CrispyWorld.reset();

        assertThat(Squares.TABLE).containsExactly(4, 9);
    }

    static final class Broken {
        static final int VALUE = Integer.parseInt("broken");
    }

    @Test
    void anInitializerThatThrowsIsReportedAsItself() {
        assertThatThrownBy(() -> spyInto(Broken.class))
                .isInstanceOf(ExceptionInInitializerError.class)
                .hasCauseInstanceOf(NumberFormatException.class);
        assertThat(isSpied(Broken.class)).isFalse();
    }

    @Test
    @Tag(Jit.TAG)
    void jdkStaticsStayStubbedInCompiledCode() {
        UUID id = new UUID(1, 2);
        spyInto(Instant.class).when(c -> Instant.now()).returns(Instant.EPOCH);
        spyInto(UUID.class).stub("randomUUID", id);

        Runnable check = () -> assertThat(stubbedAmong(2_000, id)).isEqualTo(2_000);
        Jit.optimize(StaticSpyTests.class, "stubbedAmong", check);
        check.run();

        CrispyWorld.reset();
        assertThat(Instant.now()).isAfter(Instant.EPOCH);
    }

    private static int stubbedAmong(int rounds, UUID id) {
        int stubbed = 0;
        for (int i = 0; i < rounds; i++) {
            stubbed += Instant.now().equals(Instant.EPOCH) && UUID.randomUUID().equals(id) ? 1 : 0;
        }
        return stubbed;
    }

    @Test
    void nativeAndIntrinsicMethodsAreRefused() {
        assertThat(refusalOf(() -> spyInto(System.class).stub("currentTimeMillis", 1L)))
                .isEqualTo(
                        "Cannot stub System.currentTimeMillis(): it is native, so it has no bytecode to watch. Spy on a method of your own that calls it.");
        assertThat(refusalOf(() -> spy(System.class).received("nanoTime")))
                .startsWith("Cannot check System.nanoTime(): it is native");
        assertThat(refusalOf(() -> spyInto(Math.class).on("sqrt")))
                .isEqualTo(
                        "Cannot select Math.sqrt(double): it is an intrinsic, which the JIT compiler replaces with code of its own. Spy on a method of your own that calls it.");
    }

    @Test
    void theEnvironmentCanBeStubbed() {
        spyInto(System.class, only("getenv"))
                .when(c -> System.getenv("CRISPY_PROBE"))
                .returns("set");

        assertThat(System.getenv("CRISPY_PROBE")).isEqualTo("set");
    }
}
