package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.spi.Texts;
import dev.crispy.internal.spring.choice.PropertyChoices;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The two properties, which JUnit reads from junit-platform.properties and the system properties.
 *
 * @param except the beans that must never be real, and the classes that must not share
 */
public record SharingSettings(boolean isOn, List<String> except) {
    public static final String PROPERTY = "crispy.share-contexts";

    static final String EXCEPT = PROPERTY + ".except";

    public static SharingSettings of(Function<String, Optional<String>> parameters) {
        return new SharingSettings(
                isTrue(parameters, PROPERTY),
                Arrays.stream(parameters.apply(EXCEPT).orElse("").split(",", -1))
                        .map(String::strip)
                        .filter(name -> !name.isEmpty())
                        .toList());
    }

    /** Why the property is set in vain, with the way out; empty if it is not. */
    public static Optional<String> whyInVain(Function<String, Optional<String>> parameters) {
        String value = parameters.apply(PROPERTY).orElse("false").strip();
        if (!value.equalsIgnoreCase("true")) {
            return Optional.of("its value is " + Texts.of(value) + ". Write true or false.")
                    .filter(unused -> !value.equalsIgnoreCase("false"));
        }
        String autodetection = "junit.jupiter.extensions.autodetection.";
        if (!isTrue(parameters, autodetection + "enabled")) {
            return Optional.of(
                    "JUnit does not look for Crispy's extension. Set " + autodetection + "enabled=true beside it.");
        }
        Predicate<String> namesTheExtension = patterns -> Arrays.stream(patterns.split(",", -1))
                .anyMatch(pattern -> Texts.matches(pattern.strip(), ContextSharingExtension.class.getName()));
        return namesTheExtension.test(
                                parameters.apply(autodetection + "include").orElse("*"))
                        && !namesTheExtension.test(
                                parameters.apply(autodetection + "exclude").orElse(""))
                ? Optional.empty()
                : Optional.of(
                        "the filters under " + autodetection + "* leave out Crispy's extension. Include dev.crispy.*.");
    }

    static boolean isTrue(Function<String, Optional<String>> parameters, String name) {
        return Boolean.parseBoolean(parameters.apply(name).orElse("").strip());
    }

    boolean exceptsClass(Class<?> testClass) {
        return except.contains(testClass.getName())
                || except.contains(testClass.getName().replace('$', '.'));
    }

    boolean exceptsBean(Stream<String> names, Class<?> type) {
        return Stream.concat(names, PropertyChoices.namesOf(type))
                .anyMatch(name -> except.stream().anyMatch(pattern -> Texts.matches(pattern, name)));
    }
}
