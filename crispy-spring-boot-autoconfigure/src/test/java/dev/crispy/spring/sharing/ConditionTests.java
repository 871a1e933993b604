package dev.crispy.spring.sharing;

import static dev.crispy.spring.sharing.Sharing.contextsOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.testing.Jupiter;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Priority;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.provider.Arguments;
import org.mockito.Mockito;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.event.EventListener;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.test.context.bean.override.convention.TestBean;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** One class for each way to miss a condition. It then ends as on stock Spring, and the report says why. */
@ExtendWith(OutputCaptureExtension.class)
@Tag("sharing")
class ConditionTests {
    static class Quiet {
        String ask() {
            return "real";
        }
    }

    static class Bus {
        private final List<Runnable> subscribers = new ArrayList<>();

        void subscribe(Runnable subscriber) {
            subscribers.add(subscriber);
        }

        @PreDestroy
        void clear() {
            subscribers.clear();
        }
    }

    static class Seeding {
        @PostConstruct
        void seed() {}
    }

    static class Calling {
        Calling(Bus bus) {
            Helper.subscribeTo(bus);
        }
    }

    interface Helper {
        static void subscribeTo(Bus bus) {
            bus.subscribe(() -> {});
        }
    }

    static class Capturing {
        private final Supplier<String> step = this::trim;

        String trim() {
            return step.toString();
        }
    }

    static class Leaking {
        Leaking() {
            Objects.requireNonNull(this);
        }
    }

    static class OfALeakingBean extends Base {
        @MockitoBean
        Leaking leaking;
    }

    static final class Constant {
        static final Constant ONE = new Constant();
    }

    static class Consulted {
        int size() {
            return 1;
        }
    }

    interface Archive {}

    abstract static class Job {}

    static class DiskArchive extends Job implements Archive {}

    record Night(ObjectProvider<Job> jobs) {}

    record Mode(@Value("${sharing.mode:normal}") String name) {}

    @Retention(RetentionPolicy.RUNTIME)
    @interface Subscribe {}

    static class Siren {
        @Subscribe
        void sound() {}
    }

    static class Quota {
        protected int left = 3;
    }

    record Gate(Quota quota) {
        boolean isOpen() {
            return quota.left > 0;
        }
    }

    static class Safe {
        private String content = "gold";

        private String open() {
            return content;
        }

        record Key(Safe safe) {
            String turn() {
                return safe.open();
            }
        }
    }

    static class Ledger {}

    static class Archivist {
        private final List<Object> years = new ArrayList<>(Collections.nCopies(300_000, 1));

        @Autowired
        Ledger ledger;

        int count() {
            return years.size();
        }
    }

    static class Ticking {
        @Scheduled(fixedDelay = 3_600_000)
        void tick() {}
    }

    interface Inbox {
        void hear(String event);
    }

    static class ListeningInbox implements Inbox {
        @EventListener
        @Override
        public void hear(String event) {}
    }

    static class Limits {
        int most = 100;
    }

    interface Source {
        String load();
    }

    static class LockedSource implements Source {
        @Override
        public synchronized String load() {
            return "real";
        }
    }

    interface Mailer {}

    static class SmtpMailer implements Mailer {}

    record Admin(ObjectProvider<SmtpMailer> mailer) {}

    static class Tokens {
        String fetch() {
            return "real";
        }
    }

    static class Client {
        private final Map<String, String> remembered = new HashMap<>();

        @Autowired
        Tokens tokens;

        String header() {
            return remembered.computeIfAbsent("token", unused -> tokens.fetch());
        }
    }

    interface Cache {}

    @Priority(1)
    static class Near implements Cache {}

    @Priority(2)
    static class Far implements Cache {}

    @Configuration(proxyBeanMethods = false)
    @Import({
        Quiet.class,
        Bus.class,
        Seeding.class,
        Calling.class,
        Capturing.class,
        Leaking.class,
        Consulted.class,
        DiskArchive.class,
        Night.class,
        Mode.class,
        Siren.class,
        Quota.class,
        Gate.class,
        Safe.class,
        Safe.Key.class,
        Ledger.class,
        Archivist.class,
        Ticking.class,
        ListeningInbox.class,
        Limits.class,
        LockedSource.class,
        SmtpMailer.class,
        Admin.class,
        Tokens.class,
        Client.class,
        Near.class,
        Far.class
    })
    static class Application {
        @Bean
        Integer size(Consulted consulted) {
            return consulted.size();
        }

        @Bean
        Constant constant() {
            return Constant.ONE;
        }

        @Bean
        @Lazy
        StringJoiner sleeper() {
            return new StringJoiner("");
        }

        @Bean({"dice", "die"})
        IntSupplier dice() {
            return () -> 4;
        }

        @Bean
        Object hidden() {
            return new Random();
        }
    }

    @SpringJUnitConfig(Application.class)
    @ExtendWith(Sharing.class)
    abstract static class Base {
        static String folder = "first";

        @DynamicPropertySource
        static void properties(DynamicPropertyRegistry registry) {
            String now = folder;
            registry.add("folder", () -> now);
        }

        @Test
        void starts(@Autowired Quiet quiet) {
            assertThat(quiet).isNotNull();
        }
    }

    static class Lending extends Base {
        @AfterEach
        void changesAHolder(@Autowired Client client) {
            client.header();
        }
    }

    static class Borrowing extends Base {
        @MockitoBean
        Quiet quiet;
    }

    static class ExceptedClass extends Base {
        @MockitoBean
        Quiet excepted;
    }

    @DirtiesContext
    static class Dirtying extends Base {
        @MockitoBean
        Quiet dirtying;
    }

    static class NestingMore extends Base {
        @MockitoBean
        Quiet nesting;

        @Nested
        class Inner {
            @MockitoBean
            Bus bus;
        }
    }

    static class WithATestBean extends Base {
        @TestBean
        Quiet quiet;

        static Quiet quiet() {
            return new Quiet();
        }
    }

    static class WithAnExtraInterface extends Base {
        @MockitoBean(extraInterfaces = Runnable.class)
        Quiet quiet;
    }

    static class OfAMissingBean extends Base {
        @MockitoBean
        LongSupplier missing;
    }

    static class OfALazyBean extends Base {
        @MockitoBean
        StringJoiner sleeper;
    }

    static class OfABeanDeclaredAsLess extends Base {
        @MockitoBean
        Random random;
    }

    static class OfOneBeanTwice extends Base {
        @MockitoBean
        Quiet mock;

        @MockitoSpyBean
        Quiet spy;
    }

    static class OfAnExceptedBean extends Base {
        @MockitoBean
        IntSupplier supplier;
    }

    static class OfASeedingBean extends Base {
        @MockitoBean
        Seeding seeding;
    }

    static class OfACallingBean extends Base {
        @MockitoBean
        Calling calling;
    }

    static class OfACapturingBean extends Base {
        @MockitoSpyBean
        Capturing capturing;
    }

    static class OfAConstant extends Base {
        @MockitoBean
        Constant constant;
    }

    static class OfAConsultedBean extends Base {
        @MockitoBean
        Consulted consulted;
    }

    static class OfASubclass extends Base {
        @MockitoBean
        Archive archive;
    }

    static class OfAScheduledBean extends Base {
        @MockitoBean
        Ticking ticking;
    }

    static class OfAListener extends Base {
        @MockitoBean
        Inbox inbox;
    }

    static class OfADisposableBean extends Base {
        @MockitoSpyBean
        Bus bus;
    }

    static class OfOpenFields extends Base {
        @MockitoBean
        Limits limits;
    }

    static class OfAFieldThatAnotherReads extends Base {
        @MockitoBean
        Quota quota;
    }

    static class OfAPrivateMethodThatAnotherCalls extends Base {
        @MockitoBean
        Safe safe;
    }

    static class OfAnUnknownAnnotation extends Base {
        @MockitoBean
        Siren siren;
    }

    static class OfABeanWithAHugeHolder extends Base {
        @MockitoBean
        Ledger ledger;
    }

    static class OfALock extends Base {
        @MockitoBean
        Source source;
    }

    static class OfABeanWantedByItsClass extends Base {
        @MockitoBean
        Mailer mailer;
    }

    static class OfARememberedBean extends Base {
        @MockitoBean
        Tokens tokens;
    }

    static class WithASystemProperty extends Base {
        @MockitoBean
        Quiet system;

        @BeforeAll
        static void set() {
            System.setProperty("sharing.mode", "strict");
        }

        @AfterAll
        static void clear() {
            System.clearProperty("sharing.mode");
        }
    }

    static class WithAnotherDynamicValue extends Base {
        @MockitoBean
        Quiet dynamic;

        @BeforeAll
        static void set() {
            folder = "second";
        }

        @AfterAll
        static void clear() {
            folder = "first";
        }
    }

    static Stream<Arguments> misses() {
        String own = ConditionTests.class.getName() + "$";
        String unmatched = " matches no single bean that is declared as that type";
        String noMock = ", which its mock would not be";
        String holder = "in a bean that can reach an override, " + own;
        return Stream.of(
                Arguments.of(ExceptedClass.class, "it is named in crispy.share-contexts.except"),
                Arguments.of(Dirtying.class, "it has @DirtiesContext"),
                Arguments.of(NestingMore.class, "a nested class has another context than the class around it"),
                Arguments.of(
                        WithATestBean.class,
                        "its override of Quiet is no @MockitoBean, @MockitoSpyBean or @CrispyDouble on a field or the class"),
                Arguments.of(WithAnExtraInterface.class, "its override of Quiet sets extraInterfaces"),
                Arguments.of(OfAMissingBean.class, "it overrides LongSupplier, but the context has no such bean"),
                Arguments.of(OfALazyBean.class, "sleeper is lazy"),
                Arguments.of(OfABeanDeclaredAsLess.class, "its override of Random" + unmatched),
                Arguments.of(OfOneBeanTwice.class, own + "Quiet has two overrides"),
                Arguments.of(OfAnExceptedBean.class, "dice is named in crispy.share-contexts.except"),
                Arguments.of(OfASeedingBean.class, own + "Seeding has the init method seed()"),
                Arguments.of(OfACallingBean.class, own + "Calling calls Bus.subscribe() while it is created"),
                Arguments.of(OfACapturingBean.class, own + "Capturing uses a lambda in its constructor"),
                Arguments.of(OfALeakingBean.class, own + "Leaking hands out a reference to itself in its constructor"),
                Arguments.of(OfAConstant.class, "constant uses the field Constant.ONE while it is created"),
                Arguments.of(OfAConsultedBean.class, own + "Consulted got a call to size() while the context started"),
                Arguments.of(OfASubclass.class, own + "DiskArchive is injected into " + own + "Night as Job" + noMock),
                Arguments.of(
                        OfAScheduledBean.class,
                        own + "Ticking has @Scheduled on tick(), which may not apply to a mock"),
                Arguments.of(
                        OfAListener.class,
                        own + "ListeningInbox has @EventListener on hear(), which may not apply to a mock"),
                Arguments.of(
                        OfAnUnknownAnnotation.class,
                        own + "Siren has @Subscribe on sound(), which may not apply to a mock"),
                Arguments.of(
                        OfOpenFields.class,
                        own + "Limits has the field most, which other code may use and a mock leaves empty"),
                Arguments.of(
                        OfAFieldThatAnotherReads.class,
                        own + "Quota has the field left, which Gate uses and a mock leaves empty"),
                Arguments.of(
                        OfAPrivateMethodThatAnotherCalls.class,
                        own + "Safe has the private method open(), which Key calls and a mock does not intercept"),
                Arguments.of(
                        OfADisposableBean.class,
                        own + "Bus has the destroy method clear(), which Spring would not call on a spy"),
                Arguments.of(
                        OfALock.class,
                        own + "LockedSource has the synchronized method load(), and a mock takes no lock"),
                Arguments.of(
                        OfABeanWantedByItsClass.class,
                        own + "SmtpMailer is injected into " + own + "Admin as SmtpMailer" + noMock),
                Arguments.of(OfARememberedBean.class, holder + "Client.remembered has changed since the start"),
                Arguments.of(OfABeanWithAHugeHolder.class, holder + "Archivist.years is too large to compare"),
                Arguments.of(
                        WithASystemProperty.class,
                        "the system property sharing.mode has changed since the running context started"),
                Arguments.of(
                        WithAnotherDynamicValue.class,
                        "the dynamic property folder has another value than in the running context"));
    }

    static class ByPriority extends Base {
        @MockitoBean
        Cache cache;
    }

    static class ByAlias extends Base {
        @MockitoBean(name = "die", enforceOverride = true)
        IntSupplier supplier;
    }

    static class SpyingOnALambda extends Base {
        @MockitoSpyBean
        IntSupplier supplier;
    }

    @Test
    void eachMissIsReportedAndWhereSpringFailsItDoes(CapturedOutput output) {
        List<Class<?>> missing =
                misses().<Class<?>>map(each -> (Class<?>) each.get()[0]).toList();
        List<Class<?>> all = new ArrayList<>(List.of(Lending.class, Borrowing.class));
        all.addAll(missing);

        Jupiter.run(
                        Sharing.with(
                                "crispy.share-contexts.except",
                                "other, die, " + ExceptedClass.class.getCanonicalName()),
                        all.toArray(Class<?>[]::new))
                .assertPassed(all.size());

        assertThat(contextsOf(Lending.class, Borrowing.class))
                .hasSize(1)
                .doesNotContainAnyElementsOf(contextsOf(missing.toArray(Class<?>[]::new)));
        misses().map(Arguments::get)
                .forEach(miss -> assertThat(Sharing.unbroken(output).lines())
                        .as("%s", miss[0])
                        .anyMatch(line -> line.contains(((Class<?>) miss[0]).getSimpleName())
                                && line.endsWith(": " + miss[1] + ".")));
        assertThat(Sharing.run(Lending.class, ByPriority.class, ByAlias.class, SpyingOnALambda.class)
                        .failures())
                .hasSize(3)
                .allMatch(failure -> failure.getMessage().startsWith("Failed to load ApplicationContext"));
    }

    @SpringJUnitConfig({Quiet.class, Client.class})
    static class Remembering {
        @MockitoBean
        Tokens tokens;

        @Test
        void getsItsOwnStub(@Autowired Client client) {
            Mockito.when(tokens.fetch()).thenReturn(getClass().getName());

            assertThat(client.header()).isEqualTo(getClass().getName());
        }
    }

    static class RememberingAndMore extends Remembering {
        @MockitoBean
        Quiet quiet;
    }

    @Test
    void theHoldersOfTheLendersOwnMocksCountToo() {
        Sharing.run(Remembering.class, RememberingAndMore.class).assertPassed(2);
    }

    static class Stubbing {
        Stubbing(Tokens tokens) {
            Mockito.when(tokens.fetch()).thenReturn("stubbed");
        }
    }

    @SpringJUnitConfig({Quiet.class, Stubbing.class})
    static class StubbedAtTheStart {
        @MockitoBean
        Tokens tokens;

        @Test
        @SuppressWarnings("DirectInvocationOnMock")
        void hasTheStub() {
            assertThat(tokens.fetch()).isEqualTo("stubbed");
        }
    }

    static class StubbedAndMore extends StubbedAtTheStart {
        @MockitoBean
        Quiet quiet;
    }

    @Test
    void aStubOfTheStartIsGoneFromARunningContext(CapturedOutput output) {
        Sharing.run(StubbedAtTheStart.class, StubbedAndMore.class).assertPassed(2);

        assertThat(Sharing.unbroken(output))
                .contains("StubbedAndMore: " + Tokens.class.getName()
                        + "#0 is a mock in the running context too, and was stubbed or ran real code at its start.");
    }
}
