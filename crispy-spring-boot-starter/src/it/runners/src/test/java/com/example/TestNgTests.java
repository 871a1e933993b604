package com.example;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.testng.AbstractTestNGSpringContextTests;
import org.testng.ITestResult;
import org.testng.TestListenerAdapter;
import org.testng.TestNG;

class TestNgTests {
    @ContextConfiguration(classes = Tickets.class)
    public static class Sample extends AbstractTestNGSpringContextTests {
        @org.testng.annotations.Test
        public void aMissesItsCall() {
            spy(doubleOf(Runnable.class)).on("run").expect(once());
        }

        @org.testng.annotations.Test
        public void bGetsItsCall() {
            Runnable job = doubleOf(Runnable.class);
            spy(job).on("run").expect(once());
            job.run();
        }
    }

    @Test
    void anUnmetExpectationFailsItsOwnTest() {
        TestListenerAdapter results = new TestListenerAdapter();
        TestNG runner = new TestNG(false);
        runner.setTestClasses(new Class<?>[] {Sample.class});
        runner.addListener(results);
        runner.run();

        assertThat(results.getFailedTests()).map(ITestResult::getName).containsExactly("aMissesItsCall");
        assertThat(results.getPassedTests()).map(ITestResult::getName).containsExactly("bGetsItsCall");
        assertThat(results.getConfigurationFailures()).isEmpty();
    }
}
