package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.testing.Outcomes.namesOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.junit.CrispyExtension;
import dev.crispy.spring.fixtures.MailApplication;
import dev.crispy.spring.fixtures.Mailer;
import dev.crispy.spring.fixtures.Signup;
import dev.crispy.testing.Jupiter;
import java.io.IOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.UrlResource;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

@ExtendWith({CrispyExtension.class, OutputCaptureExtension.class})
class PropertyTests {
    @Configuration(proxyBeanMethods = false)
    @ImportAutoConfiguration(CrispyAutoConfiguration.class)
    @Import(MailApplication.class)
    static class Application {}

    static Stream<PropertySource<?>> spellings() throws IOException {
        String yaml =
                "crispy:\n  beans:\n    - bulkMailer\n  except: [ping]\n  except-by-bean:\n    bulkMailer:\n      - sign\n      - att*\n";
        return Stream.of(
                properties("crispy.beans= bulkMailer ,", "crispy.except=ping , sign,  att*"),
                properties("crispy.beans[0]=bulk*", "crispy.except[0]=ping", "crispy.except[1]=sign, attach"),
                properties(
                        "crispy.beans=" + Mailer.class.getName(),
                        "crispy.except-by-bean.bulkMailer=ping, sign",
                        "crispy.except=attach"),
                properties(
                        "crispy.beans=*.fixtures.M*r",
                        "crispy.exceptByBean.bulk-mailer[0]=ping",
                        "crispy.except-by-bean.[" + Mailer.class.getName() + "]=sign,attach"),
                new YamlPropertySourceLoader()
                        .load("yaml", new ByteArrayResource(yaml.getBytes(StandardCharsets.UTF_8)))
                        .get(0),
                new SystemEnvironmentPropertySource(
                        "test-systemEnvironment",
                        Map.of(
                                "CRISPY_BEANS",
                                "bulkMailer",
                                "CRISPY_EXCEPT_0",
                                "ping",
                                "CRISPY_EXCEPTBYBEAN_BULKMAILER",
                                "sign, attach")),
                new SystemEnvironmentPropertySource(
                        "test-systemEnvironment",
                        Map.of(
                                "CRISPY_BEANS_0_",
                                "bulkMailer",
                                "CRISPY_EXCEPT",
                                "ping",
                                "CRISPY_EXCEPT_BY_BEAN_BULK_MAILER",
                                "sign,attach")));
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void everySpellingOfTheListsGivesTheSameResult(PropertySource<?> source, CapturedOutput output) {
        assertThat(loggedCalls(source)).containsExactly("send");
        assertThat(output).doesNotContain("WARN");
    }

    @Test
    void misspellingsAreReportedWithTheNearestName(CapturedOutput output) {
        start(properties(
                        "crispy.beans=bulkMaler",
                        "crispy.in-place=sinup",
                        "crispy.except=nothing",
                        "crispy.except-by-bean.signupp=register",
                        "crispy.except-by-bean.bulkMailer=pnig",
                        "crispy.exept=ping",
                        "crispy.version=1",
                        "crispy.pointcut=bean(nobody)"))
                .close();

        assertThat(output.getOut()
                        .lines()
                        .filter(line -> line.contains("WARN"))
                        .map(line -> line.substring(line.indexOf(" : ") + 3)))
                .containsExactlyInAnyOrder(
                        "crispy.beans names bulkMaler, which matches no bean in this context. Did you mean bulkMailer?",
                        "crispy.in-place names sinup, which matches no bean in this context. Did you mean signup?",
                        "crispy.except-by-bean names signupp, which matches no bean in this context. Did you mean signup?",
                        "crispy.except-by-bean.bulkMailer names pnig, which matches no method of that bean. Did you mean ping?",
                        "There is no property crispy.exept. Did you mean crispy.except?",
                        "crispy.pointcut matches no bean in this context: bean(nobody)");
    }

    @Test
    void aPointcutChoosesBeansAndMethods() {
        assertThat(loggedCalls(properties("crispy.pointcut=execution(* dev.crispy..Mailer.s*(..))")))
                .containsExactly("send", "sign");
        try (ConfigurableApplicationContext context = start(properties("crispy.pointcut=bean(sign*)"))) {
            assertThat(context.getBean(SpyRegistry.class).spiedBeanNames()).containsExactly("signup");
        }
    }

    @Test
    void selfCallsCanBeOnForEveryBean() {
        assertThat(loggedCalls(
                        properties("crispy.beans=bulkMailer", "crispy.self-calls=true", "crispy.except=ping,attach")))
                .containsExactly("send", "sign", "seal", "sign", "seal");
    }

    @Test
    void aBeanThatStaysInPlaceKeepsItsClassAndLogsTheSame() {
        PropertySource<?> source = properties("crispy.beans=bulkMailer", "crispy.in-place=bulkMailer");
        try (ConfigurableApplicationContext context = start(source)) {
            assertThat(context.getBean(Mailer.class)).isExactlyInstanceOf(Mailer.class);
        }

        assertThat(loggedCalls(source)).containsExactly("send", "sign", "ping", "attach");
    }

    @Test
    void aWildcardForEverythingLeavesTheInfrastructureAlone() {
        assertThat(loggedCalls(properties("crispy.beans=*"))).contains("send");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "crispy.pointcut=execution(|Cannot use crispy.pointcut=\"execution(\": Pointcut is not well-formed",
                "crispy.max-messages=lots|Cannot use crispy.max-messages=\"lots\": For input string",
                "crispy.max-messages=0|Cannot use crispy.max-messages=0: write a whole number of 1 or more",
                "crispy.strict=maybe|Cannot use crispy.strict=\"maybe\": Invalid boolean value"
            })
    void aMalformedValueStopsTheContext(String property, String message) {
        assertThatThrownBy(() -> start(properties(property))).hasMessageContaining(message);
    }

    @SpringJUnitConfig(MailApplication.class)
    @TestPropertySource(properties = {"crispy.strict=true", "crispy.max-messages=2", "crispy.except=ping"})
    static class Limited {
        @CrispySpy(except = "sign")
        Mailer mailer;

        @CrispyDouble
        Signup signup;

        @Test
        void addsUpTheExceptListsAndKeepsToTheLimit() {
            IntStream.range(0, 3).forEach(i -> mailer.sign(mailer.ping()));
            assertThat(spy(mailer).receivedMessages()).isEmpty();

            IntStream.range(0, 3).forEach(i -> mailer.send("ann"));
            assertThat(refusalOf(() -> spy(mailer).received("send"))).contains("more than 2 calls");
        }

        @Test
        void isStrictWithDoublesToo() {
            assertThat(refusalOf(() -> spy(signup).received("regster"))).contains("Did you mean register(String)?");
        }

        @Test
        void leavesAStubUnused() {
            spy(mailer).stub("send", "unused");
        }
    }

    @Test
    void strictModeAndTheLimitHoldForEachTest() {
        assertThat(Jupiter.run(Limited.class).onlyFailure())
                .hasMessageStartingWith("The stub for bulkMailer.send(...) was never used.");
    }

    @Test
    void everyPropertyHasMetadataForIdes() throws IOException {
        URL metadata = getClass()
                .getClassLoader()
                .resources("META-INF/spring-configuration-metadata.json")
                .filter(url -> url.getPath()
                        .matches(".*/crispy-spring-boot-autoconfigure(/target/classes|-[^/]*jar!)/META-INF/.*"))
                .findFirst()
                .orElseThrow();

        assertThat(new UrlResource(metadata).getContentAsString(StandardCharsets.UTF_8))
                .contains(Stream.of(
                                "enabled",
                                "beans",
                                "pointcut",
                                "except",
                                "except-by-bean",
                                "in-place",
                                "self-calls",
                                "strict",
                                "max-messages",
                                "rules.no-repeated-queries",
                                "rules.outside-transactions",
                                "rules.except",
                                "rules.mode")
                        .map(name -> "\"name\": \"crispy." + name + "\"")
                        .toList());
    }

    private static List<String> loggedCalls(PropertySource<?> source) {
        try (ConfigurableApplicationContext context = start(source)) {
            Mailer mailer = context.getBean(Mailer.class);
            mailer.send("ann");
            mailer.sign("text");
            mailer.ping();
            mailer.attach(List.of());
            return namesOf(context.getBean(SpyRegistry.class).spy(Mailer.class));
        }
    }

    private static ConfigurableApplicationContext start(PropertySource<?> source) {
        return new SpringApplicationBuilder(Application.class)
                .web(WebApplicationType.NONE)
                .initializers(
                        context -> context.getEnvironment().getPropertySources().addFirst(source))
                .run();
    }

    private static PropertySource<?> properties(String... lines) {
        return new MapPropertySource(
                "test",
                Arrays.stream(lines)
                        .map(line -> line.split("=", 2))
                        .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])));
    }

    @Configuration(proxyBeanMethods = false)
    @ImportAutoConfiguration(CrispyAutoConfiguration.class)
    static class WithAJvmSingleton {
        @Bean
        Clock clock() {
            return Clock.systemUTC();
        }
    }

    @Test
    void oneObjectMayBeABeanOfTwoContexts() {
        Supplier<ConfigurableApplicationContext> start = () -> new SpringApplicationBuilder(WithAJvmSingleton.class)
                .web(WebApplicationType.NONE)
                .properties("crispy.beans=clock")
                .run();
        ConfigurableApplicationContext first = start.get();
        try (ConfigurableApplicationContext second = start.get()) {
            first.close();

            second.getBean(SpyRegistry.class).spy(Clock.class).stub("getZone", ZoneOffset.MAX);

            assertThat(second.getBean(Clock.class).getZone()).isEqualTo(ZoneOffset.MAX);
        }
    }
}
