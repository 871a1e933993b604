package dev.crispy.spring;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.test.util.ReflectionTestUtils;

@SpringJUnitConfig(ReflectionHabitTests.Limited.class)
class ReflectionHabitTests {
    static class Limited {
        @SuppressWarnings("FieldCanBeFinal")
        private int limit = 1;

        int limit() {
            return limit;
        }
    }

    @Test
    void aFieldThatATestSetsByReflectionIsTheBeansOwn(@CrispySpy Limited limited) {
        ReflectionTestUtils.setField(limited, "limit", 5);

        assertThat(limited.limit()).isEqualTo(5);
    }
}
