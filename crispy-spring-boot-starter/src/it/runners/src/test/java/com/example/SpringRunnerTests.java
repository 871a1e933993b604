package com.example;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.api.Times.once;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.BeforeClass;
import org.junit.FixMethodOrder;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.MethodSorters;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.junit4.SpringRunner;

@RunWith(SpringRunner.class)
@ContextConfiguration(classes = Tickets.class)
@FixMethodOrder(MethodSorters.NAME_ASCENDING)
public class SpringRunnerTests {
    private final Runnable job = doubleOf(Runnable.class);

    @BeforeClass
    public static void stubsForTheClass() {
        spyInto(Tickets.class).stub("next", "stubbed");
    }

    @Test
    public void aTestHasItsClassesStubsAndItsFieldsDoubles() {
        job.run();

        spy(job).on("run").verify(once());
        assertThat(Tickets.next()).isEqualTo("stubbed");
        spy(Tickets.class).stub("next", "of one test");
    }

    @Test(timeout = 60_000)
    public void soHasOneWithATimeout() {
        aTestHasItsClassesStubsAndItsFieldsDoubles();
    }

    @Test(timeout = 60_000)
    public void soHasTheNext() {
        aTestHasItsClassesStubsAndItsFieldsDoubles();
    }
}
