package com.example;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;

/** The build turns sharing on, and outside AOT mode this class would lend its context. */
@SpringBootTest(classes = {GeneratedContextTests.Names.class, GeneratedContextTests.Greeter.class})
class LenderTests {
    @Test
    void lendsNoContext(ApplicationContext context) {
        assertThat(GeneratedContextTests.CONTEXTS.add(context)).isTrue();
    }
}
