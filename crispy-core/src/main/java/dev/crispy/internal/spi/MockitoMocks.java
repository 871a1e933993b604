package dev.crispy.internal.spi;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.mockito.MockitoInternals;

/** Recognises Mockito's mocks, without starting Mockito or needing it on the class path. */
public final class MockitoMocks {
    private MockitoMocks() {}

    /** True for a mock and for a spy. */
    public static boolean isMock(Object object) {
        return ReentryGuard.call(() -> MockitoInternals.isMock(object));
    }
}
