package dev.crispy.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.junit.TestDouble;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Configuration;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

@SpringJUnitConfig
class GenericDoubleTests {
    @Configuration
    static class NoBeans {}

    @CrispyDouble
    Supplier<List<String>> bean;

    @Test
    void onlyATestDoubleGivesTheEmptyValueOfATypeArgument(@TestDouble Supplier<List<String>> plain) {
        assertThat(bean.get()).isNull();
        assertThat(plain.get()).isEmpty();
    }
}
