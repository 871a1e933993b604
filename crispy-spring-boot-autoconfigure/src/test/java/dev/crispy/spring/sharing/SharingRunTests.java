package dev.crispy.spring.sharing;

import static dev.crispy.spring.sharing.Sharing.contextsOf;
import static dev.crispy.spring.sharing.Sharing.reportIn;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.testing.Jupiter;
import dev.crispy.testing.SystemProperty;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.ClassOrderer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.test.context.ActiveProfiles;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** The order of a run, its report and its warnings. Each scenario is a family of its own. */
@ExtendWith(OutputCaptureExtension.class)
@Tag("sharing")
class SharingRunTests {
    static final List<String> ORDER = new ArrayList<>();

    static class Mailer {
        String ping() {
            return "pong";
        }
    }

    static class Stamp {}

    record Signup(Mailer mailer) {}

    static class Greeter {
        Greeter(Stamp stamp) {}

        @EventListener
        void started(ContextRefreshedEvent event) {}
    }

    @SpringJUnitConfig({Mailer.class, Stamp.class, Signup.class, Greeter.class})
    @ExtendWith(Sharing.class)
    abstract static class Base {
        @Test
        void runs() {
            ORDER.add(getClass().getSimpleName());
        }
    }

    @BeforeEach
    void forgetTheOrder() {
        ORDER.clear();
    }

    @TestPropertySource(properties = "family=order")
    static class Plain extends Base {}

    static class OneMock extends Plain {
        @MockitoBean
        Mailer mailer;
    }

    static class TwoMocks extends OneMock {
        @MockitoBean
        Stamp stamp;
    }

    @TestPropertySource(properties = "family=other")
    @ActiveProfiles("eu")
    static class Other extends Base {}

    static class Unit {
        @Test
        void runs() {
            ORDER.add("Unit");
        }
    }

    @Test
    void onlyLendersMoveAndOnlyAsFarAsTheyMust(CapturedOutput output) {
        Sharing.run(Unit.class, TwoMocks.class, Other.class, OneMock.class, Plain.class)
                .assertPassed(5);

        assertThat(ORDER).containsExactly("Unit", "Plain", "OneMock", "TwoMocks", "Other");
        assertThat(reportIn(output))
                .startsWith("Context sharing: 2 contexts started, 2 saved (an estimate: about # seconds).")
                .containsOnlyOnce(
                        "  # s for Plain: it was the first with its configuration.",
                        "  # s for Other: unlike Plain, it has another value for the property family, and has the profile eu.");
    }

    @TestPropertySource(properties = "family=report")
    static class Modest extends Base {}

    static class ModestMock extends Modest {
        @MockitoBean
        Mailer mailer;
    }

    @TestPropertySource(
            properties = {
                "security.authentication.jwt.base64-secret=s3cret",
                "security.authentication.jwt.token-validity-in-seconds=60",
                "security.authentication.jwt.token-validity-for-remember-me=60",
                "mail.host=s3cret",
                "mail.port=25"
            })
    static class Secretive extends Modest {}

    static class Dynamic extends Modest {
        @DynamicPropertySource
        static void ports(DynamicPropertyRegistry registry) {
            registry.add("mail.port", () -> 25);
        }
    }

    @Test
    void theReportNamesAFewDifferencesInShortLinesAndNoValue(CapturedOutput output) {
        Sharing.run(Modest.class, ModestMock.class, Secretive.class, Dynamic.class)
                .assertPassed(4);

        assertThat(reportIn(output))
                .contains(
                        "  # s for Dynamic: unlike Modest, it has the @DynamicPropertySource method Dynamic.ports().",
                        "  # s for Secretive: unlike Modest, it has the property security.authentication.jwt.base64-secret,"
                                + " and has the property security.authentication.jwt.token-validity-in-seconds,"
                                + " and has the property security.authentication.jwt.token-validity-for-remember-me, and differs in 2 more.");
        assertThat(output.getOut().lines().dropWhile(line -> !line.startsWith("Context sharing")))
                .allMatch(line -> line.length() <= 160);
    }

    @TestPropertySource(properties = "family=one start")
    static class Only extends Base {}

    static class OnlyMock extends Only {
        @MockitoBean
        Mailer mailer;
    }

    @Test
    void theFirstStartAloneGivesNoEstimate(CapturedOutput output) {
        Sharing.run(Only.class, OnlyMock.class).assertPassed(2);

        assertThat(reportIn(output)).startsWith("Context sharing: 1 context started, 1 saved.");
    }

    @TestPropertySource(properties = "family=orderer")
    static class ZPlain extends Base {}

    @TestPropertySource(properties = "family=orderer")
    static class AMock extends Base {
        @MockitoBean
        Mailer mailer;
    }

    @Test
    void theUsersOrdererIsLeftAlone(CapturedOutput output) {
        Jupiter.run(
                        Sharing.with(ClassOrderer.DEFAULT_ORDER_PROPERTY_NAME, ClassOrderer.ClassName.class.getName()),
                        ZPlain.class,
                        AMock.class)
                .assertPassed(2);

        assertThat(ORDER).containsExactly("AMock", "ZPlain");
        assertThat(reportIn(output))
                .contains(
                        "Context sharing: 2 contexts started, 0 saved.",
                        "  # s for AMock: it ran before the class that could lend to it.");
    }

    @TestPropertySource(properties = "family=lenderless")
    abstract static class Lenderless extends Base {}

    static class MocksMailer extends Lenderless {
        @MockitoBean
        Mailer mailer;
    }

    static class MocksStamp extends Lenderless {
        @MockitoBean
        Stamp stamp;
    }

    @Test
    void withoutALenderEachClassIsStockAndTheReportSaysWhatWouldHelp(CapturedOutput output) {
        Sharing.run(MocksMailer.class, MocksStamp.class).assertPassed(2);

        assertThat(reportIn(output))
                .containsExactly(
                        "Context sharing: 2 contexts started, 0 saved.",
                        "  # s for MocksMailer, MocksStamp: no class with this configuration could lend. One empty test class with it would, and could save 1 start.");
    }

    @TestPropertySource(properties = "family=forks")
    static class First extends Base {}

    static class OfAnIdleBean extends First {
        @MockitoBean
        Mailer mailer;
    }

    static class OfABeanWithAnActiveHolder extends First {
        @MockitoBean
        Stamp stamp;
    }

    @Test
    void classesThatArriveOneAtATimeBorrowWhatNobodyCanHaveCalled(CapturedOutput output) {
        Sharing.run(First.class).assertPassed(1);
        assertThat(reportIn(output)).isEmpty();

        Sharing.run(OfAnIdleBean.class).assertPassed(1);
        Sharing.run(OfABeanWithAnActiveHolder.class).assertPassed(1);

        assertThat(contextsOf(First.class, OfAnIdleBean.class))
                .hasSize(1)
                .isNotEqualTo(contextsOf(OfABeanWithAnActiveHolder.class));
    }

    @TestPropertySource(properties = "family=failing")
    static class Lending extends Base {}

    @TestPropertySource(properties = "family=failing")
    static class Failing extends Base {
        @MockitoSpyBean
        Mailer mailer;

        @AfterEach
        void fails(@Autowired Signup signup) {
            throw new IllegalStateException(signup.mailer().ping());
        }
    }

    @Test
    void aFailureShowsTheCallsAndTheWayOut() {
        assertThat(Sharing.run(Failing.class, Lending.class).onlyFailure().getSuppressed())
                .extracting(Throwable::getMessage)
                .containsExactly(
                        "Calls in this test:\nmailer.ping() -> \"pong\"",
                        "This class borrowed the context of Lending, and shares its state. These beans stood in for its overrides: sharingRunTests.Mailer. To give it a context of its own, add "
                                + Failing.class.getName() + " to crispy.share-contexts.except.");

        assertThat(Jupiter.run(Sharing.with("crispy.share-contexts.except", Failing.class.getName()), Failing.class)
                        .onlyFailure()
                        .getSuppressed())
                .isEmpty();
    }

    @Test
    void aPropertyThatCannotTakeEffectSaysWhyOnce(CapturedOutput output) {
        Jupiter.run(Map.of("crispy.share-contexts", "true"), Unit.class).assertPassed(1);
        Jupiter.run(Sharing.with("junit.jupiter.execution.parallel.enabled", "true"), Unit.class)
                .assertPassed(1);
        Jupiter.run(Sharing.with("crispy.share-contexts", "yes"), Unit.class).assertPassed(1);
        SystemProperty.with(
                "spring.aot.enabled", "true", () -> Sharing.run(Unit.class).assertPassed(1));

        assertThat(output.getAll())
                .containsOnlyOnce("crispy.share-contexts has no effect: the contexts were generated ahead of time.")
                .containsOnlyOnce(
                        "crispy.share-contexts has no effect: JUnit does not look for Crispy's extension. Set junit.jupiter.extensions.autodetection.enabled=true beside it.")
                .containsOnlyOnce(
                        "crispy.share-contexts has no effect: tests run in parallel, and a borrowed bean is a mock for all of them.")
                .containsOnlyOnce("crispy.share-contexts has no effect: its value is \"yes\". Write true or false.");
    }
}
