package dev.crispy.spring.sharing;

import static dev.crispy.spring.sharing.Sharing.contextsOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.testing.Jupiter;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Priority;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
        Consulted.class,
        DiskArchive.class,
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
        String unknown = "the override of Quiet is no plain @MockitoBean, @MockitoSpyBean or @CrispyDouble";
        String unreal = " is not one real singleton that the context made at its start";
        String made =
                " may have done something: it has an init method, calls a bean, gives itself away or is no new object";
        String role =
                " has a supertype, an annotation, an open field, a lock or an equals that its override would lack";
        String stale = "its system properties, dynamic properties or containers are not those of the running context";
        return Stream.of(
                Arguments.of(ExceptedClass.class, "it is named in crispy.share-contexts.except"),
                Arguments.of(
                        Dirtying.class, "it has @DirtiesContext or a context hierarchy, or lacks Spring's listeners"),
                Arguments.of(NestingMore.class, "a nested class has another context than the class around it"),
                Arguments.of(WithATestBean.class, unknown),
                Arguments.of(WithAnExtraInterface.class, unknown),
                Arguments.of(OfAMissingBean.class, "LongSupplier" + unreal),
                Arguments.of(OfALazyBean.class, "StringJoiner" + unreal),
                Arguments.of(OfABeanDeclaredAsLess.class, "Random" + unreal),
                Arguments.of(OfOneBeanTwice.class, "Quiet" + unreal),
                Arguments.of(OfAnExceptedBean.class, "IntSupplier is named in crispy.share-contexts.except"),
                Arguments.of(OfASeedingBean.class, "making Seeding" + made),
                Arguments.of(OfACallingBean.class, "making Calling" + made),
                Arguments.of(OfACapturingBean.class, "making Capturing" + made),
                Arguments.of(OfAConstant.class, "making Constant" + made),
                Arguments.of(
                        OfAConsultedBean.class, "Consulted was called while the context started, or may have been"),
                Arguments.of(OfASubclass.class, "Archive" + role),
                Arguments.of(OfAScheduledBean.class, "Ticking" + role),
                Arguments.of(OfAListener.class, "Inbox" + role),
                Arguments.of(OfOpenFields.class, "Limits" + role),
                Arguments.of(OfADisposableBean.class, "Bus" + role),
                Arguments.of(OfALock.class, "Source" + role),
                Arguments.of(OfABeanWantedByItsClass.class, "Mailer" + role),
                Arguments.of(
                        OfARememberedBean.class, "a bean that holds one of its overrides has changed since the start"),
                Arguments.of(WithASystemProperty.class, stale),
                Arguments.of(WithAnotherDynamicValue.class, stale));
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
                .forEach(miss -> assertThat(output.getOut().lines())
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

        assertThat(output.getOut())
                .contains(
                        "StubbedAndMore: a mock that it has in common with the running context was stubbed or used at the start.");
    }
}
