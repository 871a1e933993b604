package com.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import dev.crispy.CrispyWorld;
import org.junit.jupiter.api.RepeatedTest;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;

@SpringBootTest(classes = {OverrideTests.Names.class, OverrideTests.Greeter.class})
class OverrideTests {
    static class Names {
        String first() {
            return "ann";
        }
    }

    static class Greeter {
        @Autowired
        Names names;

        String greet() {
            return "hello " + names.first();
        }
    }

    @MockitoBean
    Names names;

    @MockitoSpyBean
    Greeter greeter;

    @RepeatedTest(2)
    void springsMocksAndSpiesAreResetAndTraced() {
        when(names.first()).thenReturn("bob");

        assertThat(greeter.greet()).isEqualTo("hello bob");

        verify(greeter).greet();
        assertThat(CrispyWorld.trace())
                .hasToString("greeter.greet() -> \"hello bob\"\n  names.first() -> \"bob\"  [stubbed]");
    }
}
