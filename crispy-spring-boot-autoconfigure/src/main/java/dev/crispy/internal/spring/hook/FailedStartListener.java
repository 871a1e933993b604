package dev.crispy.internal.spring.hook;

import dev.crispy.internal.spring.bean.ContextLifecycle;
import org.springframework.core.Ordered;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestExecutionListener;

/** Starts the context just before Spring would for injection, to add Crispy's note if that fails. */
final class FailedStartListener implements TestExecutionListener, Ordered {
    @Override
    public int getOrder() {
        return 1949;
    }

    @Override
    public void prepareTestInstance(TestContext test) {
        try {
            test.getApplicationContext();
        } catch (RuntimeException failure) {
            ContextLifecycle.explain(failure);
            throw failure;
        }
    }
}
