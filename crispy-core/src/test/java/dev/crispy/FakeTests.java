package dev.crispy;

import static dev.crispy.Crispy.spyInto;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.junit.CrispyExtension;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CrispyExtension.class)
class FakeTests {
    static class Users {
        String find(long id) {
            return "real";
        }

        String find(long id, boolean isDeleted) {
            return "real";
        }

        void save(Long id, String name) {}
    }

    static class InMemory<T, I> {
        private final Map<I, T> values = new HashMap<>();

        T find(I id) {
            return values.get(id);
        }

        void save(I id, T value) {
            values.put(id, value);
        }
    }

    static class Outdated {
        void save(Long id, String name) {}

        String find(int id) {
            return "fake";
        }
    }

    static class OtherResult {
        void save(Long id, String name) {}

        int find(long id) {
            return 0;
        }
    }

    private final Users users = new Users();

    @Test
    void aGenericFakeAnswersAndAnOverloadThatItLacksStaysReal() {
        spyInto(users).onAnyMethod().delegatesTo(new InMemory<String, Long>());

        users.save(1L, "ann");

        assertThat(users.find(1) + " " + users.find(1, true)).isEqualTo("ann real");
    }

    @Test
    void aMethodThatNearlyFitsIsRefused() {
        assertThat(refusalOf(() -> spyInto(users).onAnyMethod().delegatesTo(new Outdated())))
                .startsWith("Cannot stub users.<any method>(...): Outdated has find(int), which does not fit find(long")
                .endsWith("). Give both the same parameters, or rename the fake's.");
        assertThat(refusalOf(() -> spyInto(users).onAnyMethod().delegatesTo(new OtherResult())))
                .isEqualTo(
                        "Cannot stub users.<any method>(...): find(long) returns String, but the fake's returns int. Give both the same result type.");
    }
}
