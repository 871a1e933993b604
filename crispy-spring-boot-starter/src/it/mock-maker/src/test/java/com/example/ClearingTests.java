package com.example;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.mockito.Mockito;
import org.mockito.exceptions.base.MockitoException;

/** Mockito's exception for a cleared mock is missing from its older versions. */
class ClearingTests {
    @Test
    void aClearedMockFailsWithMockitosException() {
        Runnable task = Mockito.mock(Runnable.class);

        Mockito.framework().clearInlineMock(task);

        assertThatThrownBy(task::run).isInstanceOf(MockitoException.class).hasMessageContaining("cleared");
    }
}
