package dev.crispy.internal.spring.sharing;

import dev.crispy.api.CrispyException;
import java.util.List;
import java.util.ListIterator;
import java.util.stream.Collectors;
import org.opentest4j.TestAbortedException;
import org.springframework.context.ApplicationContext;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestExecutionListener;
import org.springframework.test.context.bean.override.BeanOverrideTestExecutionListener;
import org.springframework.test.context.bean.override.mockito.MockReset;
import org.springframework.test.context.bean.override.mockito.MockitoResetTestExecutionListener;
import org.springframework.test.context.support.DependencyInjectionTestExecutionListener;

/** Does for routed mocks what Spring's own listeners do for those in a context: it injects and resets them. */
record RoutingListener(SharingClass sharing, TestExecutionListener stock) implements TestExecutionListener {
    static void addTo(List<TestExecutionListener> listeners, SharingClass sharing) {
        for (ListIterator<TestExecutionListener> each = listeners.listIterator(); each.hasNext(); ) {
            TestExecutionListener listener = each.next();
            if (listener instanceof BeanOverrideTestExecutionListener) {
                each.set(new RoutingListener(sharing, listener));
            } else if (listener instanceof MockitoResetTestExecutionListener) {
                each.add(new Reset(sharing));
            }
        }
    }

    @Override
    public void prepareTestInstance(TestContext test) throws Exception {
        // Getting the context settles whether it is shared.
        ApplicationContext context = test.getApplicationContext();
        if (sharing.isShared()) {
            sharing.inject(test.getTestInstance(), context);
        } else {
            stock.prepareTestInstance(test);
        }
    }

    @Override
    public void beforeTestMethod(TestContext test) throws Exception {
        if (!sharing.isShared()) {
            stock.beforeTestMethod(test);
        } else if (test.hasAttribute(DependencyInjectionTestExecutionListener.REINJECT_DEPENDENCIES_ATTRIBUTE)) {
            prepareTestInstance(test);
        }
    }

    @Override
    public void afterTestMethod(TestContext test) {
        Throwable failure = test.getTestException();
        if (failure != null && sharing.isShared() && !(failure instanceof TestAbortedException)) {
            CrispyException note = new CrispyException(
                    "This class ran in a shared context, where these beans are real and only their calls go to the mocks: "
                            + sharing.routes().stream()
                                    .map(route -> route.beanName)
                                    .collect(Collectors.joining(", "))
                            + ". To give it a context of its own, add "
                            + test.getTestClass().getName() + " to " + SharingSettings.EXCEPT + ".");
            note.setStackTrace(new StackTraceElement[0]);
            failure.addSuppressed(note);
        }
    }

    private record Reset(SharingClass sharing) implements TestExecutionListener {
        @Override
        public void beforeTestMethod(TestContext test) {
            sharing.routes().forEach(route -> route.resetIfDue(MockReset.BEFORE));
        }

        @Override
        public void afterTestMethod(TestContext test) {
            sharing.routes().forEach(route -> route.resetIfDue(MockReset.AFTER));
        }
    }
}
