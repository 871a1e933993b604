package com.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.when;

import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.InjectMocks;
import org.mockito.Mock;
import org.mockito.exceptions.misusing.PotentialStubbingProblem;
import org.mockito.junit.jupiter.MockitoExtension;

@ExtendWith(MockitoExtension.class)
class StrictTests {
    @Mock
    Function<String, Integer> prices;

    @InjectMocks
    Till till;

    @Test
    void aCallWithOtherArgumentsIsAProblem() {
        when(prices.apply("tea")).thenReturn(2);

        assertThat(till.total("tea")).isEqualTo(2);
        assertThat(prices.getClass().getName()).contains("Crispy");

        when(prices.apply("milk")).thenReturn(3);
        assertThatThrownBy(() -> till.total("salt"))
                .isInstanceOf(PotentialStubbingProblem.class)
                .hasMessageContaining("Till.total(Till.java");
    }
}
