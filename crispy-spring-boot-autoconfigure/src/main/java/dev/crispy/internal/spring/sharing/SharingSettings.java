package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.spi.Weaving;
import dev.crispy.internal.spring.sharing.inspect.RealBean;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.platform.engine.TestDescriptor;
import org.springframework.aot.AotDetector;
import org.springframework.util.ClassUtils;
import org.springframework.util.PatternMatchUtils;

/** The properties that JUnit reads from junit-platform.properties and the system properties. */
record SharingSettings(Function<String, Optional<String>> parameters) {
    static final String PROPERTY = "crispy.share-contexts";
    static final String EXCEPT = PROPERTY + ".except";

    static final String TRUST = PROPERTY + ".trust";
    private static final String AUTODETECTION = "junit.jupiter.extensions.autodetection.";

    boolean isOn() {
        return isTrue(PROPERTY);
    }

    boolean hasOrderer() {
        return !valueOf("junit.jupiter.testclass.order.default", "").isEmpty();
    }

    /** Why the property is set in vain, with the way out; empty if it is not. */
    Optional<String> obstacle() {
        String value = valueOf(PROPERTY, "false");
        if (!isOn()) {
            return Optional.of("its value is " + ValueText.of(value) + ". Write true or false.")
                    .filter(unused -> !value.equalsIgnoreCase("false"));
        }
        if (!ClassUtils.hasAtLeastOneMethodWithName(TestDescriptor.class, "orderChildren")) {
            return Optional.of("it needs Spring Boot 3.5 and JUnit 5.12, or later ones.");
        }
        if (!isTrue(AUTODETECTION + "enabled")) {
            return Optional.of(
                    "JUnit does not look for Crispy's extension. Set " + AUTODETECTION + "enabled=true beside it.");
        }
        String extension = ContextSharingExtension.class.getName();
        if (!lists(AUTODETECTION + "include", "*", extension) || lists(AUTODETECTION + "exclude", "", extension)) {
            return Optional.of(
                    "the filters under " + AUTODETECTION + "* leave out Crispy's extension. Include dev.crispy.*.");
        }
        if (isTrue("junit.jupiter.execution.parallel.enabled")) {
            return Optional.of("tests run in parallel, and a borrowed bean is a mock for all of them.");
        }
        if (AotDetector.useGeneratedArtifacts()) {
            return Optional.of("the contexts were generated ahead of time.");
        }
        return Optional.of(
                        "a bean can only become a mock with an agent. Start the test JVM with -javaagent and crispy-core's jar.")
                .filter(unused -> !Weaving.isAgentWithinReach());
    }

    boolean exceptsClass(Class<?> testClass) {
        return entriesOf(EXCEPT, "")
                .anyMatch(name ->
                        name.replace('$', '.').equals(testClass.getName().replace('$', '.')));
    }

    boolean excepts(RealBean bean) {
        return bean.names().anyMatch(name -> lists(EXCEPT, "", name));
    }

    boolean trusts(RealBean bean) {
        return bean.names().anyMatch(name -> lists(TRUST, "", name));
    }

    /** The line that trusts these beans, besides all that are trusted already. */
    String lineTrusting(Stream<String> beans) {
        return TRUST + "="
                + Stream.concat(entriesOf(TRUST, "").filter(each -> !each.isEmpty()), beans)
                        .distinct()
                        .collect(Collectors.joining(","));
    }

    private boolean lists(String property, String otherwise, String name) {
        return entriesOf(property, otherwise).anyMatch(pattern -> PatternMatchUtils.simpleMatch(pattern, name));
    }

    private Stream<String> entriesOf(String property, String otherwise) {
        return Arrays.stream(valueOf(property, otherwise).split(",", -1)).map(String::strip);
    }

    private boolean isTrue(String property) {
        return Boolean.parseBoolean(valueOf(property, ""));
    }

    private String valueOf(String property, String otherwise) {
        return parameters.apply(property).orElse(otherwise).strip();
    }
}
