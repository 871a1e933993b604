package dev.crispy.internal.source.mock;

import org.jspecify.annotations.Nullable;
import org.mockito.Mockito;
import org.mockito.plugins.InlineMockMaker;
import org.mockito.plugins.MockMaker;

/** Mockito's inline maker, which attaches an agent and so is started only on first need. */
public final class InlineMaker {
    private static volatile @Nullable InlineMockMaker started;

    private static volatile boolean hasFailed;

    private InlineMaker() {}

    /**
     * Crispy's own instance of the inline maker. Mockito's instance of that name must not be used, because it would
     * then claim mocks that belong to Crispy's maker.
     */
    public static InlineMockMaker get() {
        InlineMockMaker known = started;
        return known != null ? known : start();
    }

    /** Starts it if need be. False where no agent can be had. */
    static boolean canStart() {
        if (started == null && !hasFailed) {
            try {
                start();
            } catch (RuntimeException | LinkageError noAgent) {
                hasFailed = true;
            }
        }
        return started != null;
    }

    static @Nullable InlineMockMaker ifStarted() {
        return started;
    }

    private static synchronized InlineMockMaker start() {
        if (started == null) {
            started = (InlineMockMaker) Mockito.framework().getPlugins().getDefaultPlugin(MockMaker.class);
        }
        return started;
    }
}
