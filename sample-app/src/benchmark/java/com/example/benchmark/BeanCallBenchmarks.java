package com.example.benchmark;

import static dev.crispy.Crispy.isSpied;
import static dev.crispy.Crispy.spy;
import static dev.crispy.measuring.Jvm.check;

import com.example.shop.PaymentGateway;
import dev.crispy.spring.CrispySpy;
import org.mockito.Mockito;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** A call to a bean, inside a test that Spring's own listeners have set up. */
public class BeanCallBenchmarks {
    private static final int BATCH = 100_000;

    @State(Scope.Benchmark)
    @SpringJUnitConfig(PaymentGateway.class)
    public abstract static class RunningTest {
        @Autowired
        PaymentGateway bean;

        private TestContextManager spring;

        abstract boolean hasLoggedTheBatch();

        @Setup
        public void prepare() throws Exception {
            spring = new TestContextManager(getClass());
            spring.beforeTestClass();
            spring.prepareTestInstance(this);
        }

        @Setup(Level.Invocation)
        public void begin() throws Exception {
            spring.beforeTestMethod(this, getClass().getMethod("begin"));
        }

        @TearDown(Level.Invocation)
        public void end() throws Exception {
            check(hasLoggedTheBatch(), "The wrong calls were logged");
            spring.afterTestMethod(this, getClass().getMethod("begin"), null);
        }

        int batch() {
            int authorized = 0;
            for (int i = 0; i < BATCH; i++) {
                authorized += bean.authorize("card-7") ? 1 : 0;
            }
            return authorized;
        }
    }

    public static class Active extends RunningTest {
        @CrispySpy
        PaymentGateway spied;

        @Override
        boolean hasLoggedTheBatch() {
            return spy(spied).countReceived("authorize") == BATCH;
        }
    }

    public static class Dormant extends RunningTest {
        @Override
        boolean hasLoggedTheBatch() {
            return AopUtils.isAopProxy(bean) && !isSpied(bean);
        }
    }

    /** With Crispy off, so that Mockito's bean is not behind a dormant proxy. */
    @TestPropertySource(properties = "crispy.enabled=false")
    public static class WithMockito extends RunningTest {
        @MockitoSpyBean
        PaymentGateway spied;

        @Override
        boolean hasLoggedTheBatch() {
            return Mockito.mockingDetails(spied).getInvocations().size() == BATCH;
        }
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public int beanCallCrispy(Active test) {
        return test.batch();
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public int beanCallCrispyDormant(Dormant test) {
        return test.batch();
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public int beanCallMockito(WithMockito test) {
        return test.batch();
    }
}
