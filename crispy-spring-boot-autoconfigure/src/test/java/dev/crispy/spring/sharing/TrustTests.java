package dev.crispy.spring.sharing;

import static dev.crispy.spring.sharing.Sharing.contextsOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.testing.Jupiter;
import jakarta.annotation.PostConstruct;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mockito.Mockito;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** What {@code crispy.share-contexts.trust} overrules and what it does not. */
@Tag("sharing")
@ExtendWith(OutputCaptureExtension.class)
class TrustTests {
    private static final String TRUST = "crispy.share-contexts.trust";

    static class AuditLog {
        @PostConstruct
        void open() {}
    }

    static class Rates {
        int of(String item) {
            return 20;
        }
    }

    static class Till {
        private final Map<String, Integer> known = new HashMap<>();

        @Autowired
        Rates rates;

        int total(String item) {
            return known.computeIfAbsent(item, rates::of);
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class Application {
        @Bean
        AuditLog auditLog() {
            return new AuditLog();
        }

        @Bean
        Rates rates() {
            return new Rates();
        }

        @Bean
        Till till() {
            return new Till();
        }

        @Bean
        ScheduledThreadPoolExecutor timer() {
            ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1);
            timer.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
            return timer;
        }
    }

    @SpringJUnitConfig(Application.class)
    @ExtendWith(Sharing.class)
    abstract static class Base {
        static Consumer<ApplicationContext> work;

        @Test
        void runs(ApplicationContext context) {
            if (Mockito.mockingDetails(context.getBean(Rates.class)).isMock()) {
                work.accept(context);
            }
        }
    }

    static class Plain extends Base {}

    static class MocksRates extends Base {
        @MockitoBean
        Rates rates;
    }

    static class MocksLog extends Base {
        @MockitoBean
        AuditLog log;
    }

    static class MocksBoth extends MocksLog {
        @MockitoBean
        Rates rates;
    }

    @BeforeEach
    void fillTheHoldersMap() {
        Base.work = context -> context.getBean(Till.class).total("tea");
    }

    @AfterEach
    void closeTheContexts() {
        Sharing.closeAll();
    }

    @Test
    void theReportEndsWithTheLineThatSavesTheStarts(CapturedOutput output) {
        Jupiter.run(Sharing.with(TRUST, "other"), Plain.class, MocksRates.class, MocksLog.class)
                .assertPassed(3);
        List<String> report = Sharing.reportIn(output);
        Sharing.closeAll();
        Jupiter.run(Sharing.with(TRUST, "other,auditLog,till"), Plain.class, MocksRates.class, MocksLog.class)
                .assertPassed(3);

        assertThat(report)
                .contains("  # s for MocksLog: auditLog has the init method open().")
                .endsWith(
                        "If your tests do not depend on the causes above, this line would save about # seconds more:",
                        TRUST + "=other,auditLog,till");
        assertThat(contextsOf(Plain.class, MocksRates.class, MocksLog.class)).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "*, '', 1",
        "'auditLog, dev.*$Till', '', 1",
        "auditLog, '', 2",
        "'auditLog, rates', '', 2",
        "*, till, 2",
        "*, auditLog, 2"
    })
    void aBeanIsNamedAsInExceptWhichWins(String trusted, String excepted, int contexts) {
        Map<String, String> settings = Sharing.with(TRUST, trusted);
        settings.put("crispy.share-contexts.except", excepted);

        Jupiter.run(settings, Plain.class, MocksRates.class, MocksLog.class).assertPassed(3);

        assertThat(contextsOf(Plain.class, MocksRates.class, MocksLog.class)).hasSize(contexts);
    }

    @Test
    void aLongLineToTrustIsBrokenAsAPropertiesFileAllows(CapturedOutput output) throws IOException {
        String many = IntStream.range(0, 30).mapToObj(number -> "bean" + number).collect(Collectors.joining(","));
        Jupiter.run(Sharing.with(TRUST, many), Plain.class, MocksLog.class).assertPassed(2);
        String printed = output.getOut().substring(output.getOut().indexOf(TRUST));
        Properties pasted = new Properties();

        pasted.load(new java.io.StringReader(printed));

        assertThat(printed.lines()).hasSize(2).allMatch(line -> line.length() <= 160);
        assertThat(pasted).containsEntry(TRUST, many + ",auditLog");
    }

    @Test
    void workThatIsLeftRunningIsNeverOverruled(CapturedOutput output) {
        Base.work = context -> assertThat((Future<?>)
                        context.getBean(ScheduledThreadPoolExecutor.class).schedule(() -> {}, 1, TimeUnit.HOURS))
                .isNotDone();

        Jupiter.run(Sharing.with(TRUST, "*"), Plain.class, MocksRates.class, MocksLog.class)
                .assertPassed(3);

        assertThat(contextsOf(MocksRates.class, MocksLog.class)).hasSize(2);
        assertThat(Sharing.reportIn(output))
                .contains("  # s for Plain: MocksRates left work running on timer, so it kept the running context.")
                .noneMatch(line -> line.contains(TRUST));
    }

    @Test
    void aFailureNamesTheTrustedBeansAndTheEarlierBorrowers() {
        Base.work = context -> {
            assertThat(Mockito.mockingDetails(context.getBean(AuditLog.class)).isMock())
                    .isFalse();
            context.getBean(Till.class).total("tea");
        };

        assertThat(Jupiter.run(Sharing.with(TRUST, "*"), Plain.class, MocksRates.class, MocksLog.class, MocksBoth.class)
                        .onlyFailure()
                        .getSuppressed())
                .extracting(Throwable::getMessage)
                .contains(
                        "This class borrowed the context of Plain, and shares its state. These beans stood in for its overrides: auditLog, rates."
                                + " The loan relied on crispy.share-contexts.trust for: auditLog, till."
                                + " These classes borrowed the context before: MocksRates, MocksLog."
                                + " To give it a context of its own, add " + MocksBoth.class.getName()
                                + " to crispy.share-contexts.except.");
    }
}
