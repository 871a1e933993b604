package dev.crispy.spring.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** A running context is not lent where a new one would have found the JVM otherwise. */
@ExtendWith(OutputCaptureExtension.class)
@Tag("sharing")
class StaleLenderTests {
    private static final String GIFTS = "stale.gifts";

    static class Mailer {}

    @ExtendWith(Sharing.class)
    abstract static class Checking {
        @Test
        void findsItsBeanInOrder(@Autowired BooleanSupplier bean) {
            assertThat(bean.getAsBoolean()).isTrue();
        }
    }

    @SpringJUnitConfig(Mailer.class)
    static class Elsewhere {
        @Test
        void makesSpringPauseTheLender(@Autowired Mailer mailer) {
            assertThat(mailer).isNotNull();
        }
    }

    @AfterEach
    void cleanUp() {
        System.clearProperty(GIFTS);
        Sharing.closeAll();
    }

    static class Listing implements BooleanSupplier {
        private final Map<Object, Object> copy = new HashMap<>(System.getProperties());

        @Override
        public boolean getAsBoolean() {
            return Objects.equals(copy.get(GIFTS), System.getProperty(GIFTS));
        }
    }

    @Lazy
    static class ReadingLate implements BooleanSupplier {
        private final String gifts = System.getProperty(GIFTS);

        @Override
        public boolean getAsBoolean() {
            return Objects.equals(gifts, System.getProperty(GIFTS));
        }
    }

    record ReadingEachTime(Environment environment) implements BooleanSupplier {
        @Override
        public boolean getAsBoolean() {
            return Objects.equals(environment.getProperty(GIFTS), System.getProperty(GIFTS));
        }
    }

    @SpringJUnitConfig({Mailer.class, Listing.class})
    static class Lists extends Checking {}

    static class ListsWithGifts extends Lists {
        @MockitoBean
        Mailer mailer;

        @BeforeAll
        static void set() {
            System.setProperty(GIFTS, "on");
        }
    }

    @SpringJUnitConfig({Mailer.class, ReadingLate.class})
    static class ReadsLate extends Checking {}

    static class ReadsLateWithGifts extends ReadsLate {
        @MockitoBean
        Mailer mailer;

        @BeforeAll
        static void set() {
            System.setProperty(GIFTS, "on");
        }
    }

    @SpringJUnitConfig({Mailer.class, ReadingEachTime.class})
    static class Reads extends Checking {}

    static class ReadsFromAnotherObject extends Reads {
        @MockitoBean
        Mailer mailer;

        @BeforeAll
        static void swap() {
            System.setProperties((Properties) System.getProperties().clone());
            System.setProperty(GIFTS, "on");
        }
    }

    @Test
    void aSystemPropertyCountsIfTheApplicationCopiedThemAll() {
        Sharing.run(Lists.class, ListsWithGifts.class).assertPassed(2);
    }

    @Test
    void aSystemPropertyCountsIfALazyBeanMayHaveReadIt() {
        Sharing.run(ReadsLate.class, ReadsLateWithGifts.class).assertPassed(2);
    }

    @Test
    void soDoesAnotherPropertiesObject(CapturedOutput output) {
        Properties own = System.getProperties();
        try {
            Sharing.run(Reads.class, ReadsFromAnotherObject.class).assertPassed(2);
        } finally {
            System.setProperties(own);
        }

        assertThat(output)
                .contains(
                        "ReadsFromAnotherObject: the system properties have been replaced, as by @RestoreSystemProperties.");
    }

    static class Locator implements BooleanSupplier {
        private static ApplicationContext latest;
        private final ApplicationContext own;

        @SuppressWarnings("StaticAssignmentInConstructor")
        Locator(ApplicationContext own) {
            this.own = own;
            latest = own;
        }

        @Override
        public boolean getAsBoolean() {
            return latest == own;
        }
    }

    @SpringJUnitConfig({Mailer.class, Locator.class})
    static class Locates extends Checking {}

    @TestPropertySource(properties = "other=true")
    static class LocatesElsewhere extends Locates {}

    static class LocatesAMock extends Locates {
        @MockitoBean
        Mailer mailer;
    }

    @Test
    void aContextThatAStaticFieldNoLongerHoldsIsNotLent(CapturedOutput output) {
        Sharing.run(Locates.class, LocatesElsewhere.class, LocatesAMock.class).assertPassed(3);

        assertThat(Sharing.unbroken(output))
                .contains("Locator no longer has the running context in its static field latest.");
    }

    static class StartedByHand implements SmartLifecycle, BooleanSupplier {
        private boolean isRunning = true;

        @Override
        public boolean isAutoStartup() {
            return false;
        }

        @Override
        public void start() {
            isRunning = true;
        }

        @Override
        public void stop() {
            isRunning = false;
        }

        @Override
        public boolean isRunning() {
            return isRunning;
        }

        @Override
        public boolean getAsBoolean() {
            return isRunning;
        }
    }

    static class ShuttingItsPoolDown extends StartedByHand {
        private final ExecutorService pool = Executors.newCachedThreadPool();

        @Override
        public boolean isAutoStartup() {
            return true;
        }

        @Override
        public void stop() {
            super.stop();
            pool.shutdown();
        }

        @Override
        public boolean getAsBoolean() {
            return !pool.isShutdown();
        }
    }

    @SpringJUnitConfig({Mailer.class, StartedByHand.class})
    static class ByHand extends Checking {}

    static class ByHandMocking extends ByHand {
        @MockitoBean
        Mailer mailer;
    }

    @SpringJUnitConfig({Mailer.class, ShuttingItsPoolDown.class})
    static class Pooled extends Checking {}

    static class PooledMocking extends Pooled {
        @MockitoBean
        Mailer mailer;
    }

    @Test
    void aBeanThatAPauseHasStoppedForGoodIsNotLent() {
        Sharing.run(ByHand.class, Elsewhere.class, ByHandMocking.class).assertPassed(3);
        Sharing.run(Pooled.class, Elsewhere.class, PooledMocking.class).assertPassed(3);
    }
}
