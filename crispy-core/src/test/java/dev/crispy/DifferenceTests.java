package dev.crispy;

import static dev.crispy.Args.that;
import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.testing.Outcomes.failureOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.fixtures.Cart;
import dev.crispy.junit.CrispyExtension;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CrispyExtension.class)
class DifferenceTests {
    record Line(String item, int count) {}

    private final Cart cart = doubleOf(Cart.class);

    private String failureFor(Object wanted, Object... kept) {
        spyInto(cart);
        Arrays.stream(kept).forEach(cart::keep);
        return failureOf(() -> spy(cart).on(c -> c.keep(wanted)).verify());
    }

    @Test
    void theClosestCallHasTheSmallestDifference() {
        assertThat(failureFor(new Line("jam", 3), new Line("tea", 1), null, new Line("jam", 90), new Line("jam", 4)))
                .contains("argument 1.count: expected 3 but was 4");
        assertThat(failureFor("order-17", "invoice", "order-18")).contains("but was \"order-18\"");
    }

    @Test
    void elementsThatPrintAlikeShowTheirTypes() {
        String types = "expected 1 (java.lang.Integer) but was 1 (java.lang.Long)";

        assertThat(failureFor(List.of(1, 2), new ArrayList<>(List.of(1L, 2L)))).contains("argument 1[0]: " + types);
        assertThat(failureFor(Set.of(1), Set.of(1L))).contains(types);
        assertThat(failureFor(Map.of(1, "a"), Map.of(1L, "a"))).contains("argument 1.keySet(): " + types);
    }

    @Test
    void aMapNamesTheKeyThatIsMissingOrTooMany() {
        assertThat(failureFor(Map.of("a", 1, "b", 2), Map.of("a", 1, "c", 3)))
                .contains("argument 1[\"b\"]: expected 2 but it is missing\n  argument 1[\"c\"]: did not expect 3");
    }

    static final class Team {
        final String name;
        final long id;
        final List<String> members = new LikeTests.Lazy();

        Team(String name, long id) {
            this.name = name;
            this.id = id;
        }

        long id() {
            return id;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Team team && team.id() == id();
        }

        @Override
        public int hashCode() {
            return Long.hashCode(id);
        }
    }

    @Test
    void onlyWhatEqualsReadsIsNamed() {
        assertThat(failureFor(new Team("red", 2), new Team("blue", 1)))
                .contains("argument 1.id: expected 2 but was 1")
                .doesNotContain("argument 1.name");
    }

    @Test
    void aConditionThatOnlyTheExplanationReachesDoesNotReplaceTheFailure() {
        cart.add("tea", 2);

        assertThat(failureOf(() -> spy(cart)
                        .on(c -> c.add("jam", that(count -> 1 / (count - 2) > 0)))
                        .verify()))
                .contains("argument 1: expected \"jam\" but was \"tea\"");
    }
}
