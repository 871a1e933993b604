package dev.crispy;

import static dev.crispy.Crispy.except;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.Crispy.spyIntoInstances;
import static dev.crispy.Crispy.spyOfInstances;
import static dev.crispy.testing.Outcomes.namesOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.junit.CrispyExtension;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever is thrown, the next call starts clean. */
@ExtendWith(CrispyExtension.class)
@SuppressWarnings("InfiniteRecursion")
class ThreadStateTests {
    static class Base {
        Base(boolean fails) {
            if (fails) {
                throw new IllegalStateException();
            }
        }

        int down(int depth) {
            return down(depth + 1) + 1;
        }

        void leaf() {}
    }

    static class Derived extends Base {
        Derived() {
            super(true);
        }
    }

    static class Doubler {
        int twice(int number) {
            return 2 * number;
        }

        int unlogged(int number) {
            return 2 * number;
        }

        int stubbed(int number) {
            return 2 * number;
        }

        int fourTimes(int number) {
            return twice(twice(number));
        }
    }

    static int recurseThrough(Base spied) {
        spied.leaf();
        return recurseThrough(spied) + 1;
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aStackOverflowLeavesNoGuardUpAndNoCallOpen(boolean isRecursionSpied) throws InterruptedException {
        List<String> traces = new CopyOnWriteArrayList<>();
        for (int round = 0; round < 40; round++) {
            Runnable work = () -> {
                Base base = new Base(false);
                spyInto(base);
                assertThatThrownBy(() -> assertThat(isRecursionSpied ? base.down(0) : recurseThrough(base))
                                .isZero())
                        .isInstanceOf(StackOverflowError.class);
                spyInto(base).stub("down", 1);
                assertThat(base.down(0) + base.down(0)).isEqualTo(2);
                traces.add(CrispyWorld.trace().toString());
                CrispyWorld.reset();
            };
            Thread deep = new Thread(null, work, "deep", 200_000 + 4_096L * round);
            deep.start();
            deep.join();
        }

        assertThat(traces).hasSize(40).containsOnly("base.down(0) -> 1  [stubbed]\nbase.down(0) -> 1  [stubbed]");
    }

    @Test
    void aConstructorThatThrowsHidesNoLaterConstruction() {
        spyIntoInstances(Derived.class);
        assertThatThrownBy(Derived::new).isInstanceOf(IllegalStateException.class);
        spyIntoInstances(Base.class);

        new Base(false).leaf();

        assertThat(namesOf(spyOfInstances(Base.class))).containsExactly("new", "leaf");
    }

    @Test
    void aCallTakesNothingOverFromTheOneBefore() {
        Doubler first = new Doubler();
        Doubler second = new Doubler();
        spyInto(first).stub("stubbed", 0);
        spyInto(second, except("unlogged"));

        List<Integer> results = List.of(
                first.twice(1),
                second.unlogged(2),
                first.stubbed(3),
                second.stubbed(4),
                second.fourTimes(5),
                first.twice(6));

        assertThat(results).containsExactly(2, 4, 0, 8, 20, 12);
        assertThat(CrispyWorld.trace().toString().lines())
                .containsExactly(
                        "doubler.twice(1) -> 2",
                        "doubler.stubbed(3) -> 0  [stubbed]",
                        "doubler#2.stubbed(4) -> 8",
                        "doubler#2.fourTimes(5) -> 20",
                        "  doubler#2.twice(5) -> 10",
                        "  doubler#2.twice(10) -> 20",
                        "doubler.twice(6) -> 12");
    }
}
