package dev.crispy.internal.spi;

import dev.crispy.internal.call.world.Limits;
import java.util.List;
import java.util.stream.Stream;

/** The names of Crispy's properties, by where they are read. */
public final class PropertyKeys {
    public static final String PREFIX = "crispy.";

    /** Read both among Spring's properties and among those of the JUnit Platform. */
    public static final List<String> OF_EVERY_TEST = List.of(Limits.STRICT, Limits.MAX_MESSAGES, Limits.FOLLOW_RESULTS);

    /** Read only among the JUnit Platform's properties, because they are needed before a context starts. */
    public static final List<String> OF_PLATFORM =
            List.of("crispy.share-contexts", "crispy.share-contexts.except", "crispy.share-contexts.trust");

    /** Read only among Spring's properties. */
    public static final List<String> OF_SPRING = List.of(
            "crispy.enabled",
            "crispy.beans",
            "crispy.pointcut",
            "crispy.except",
            "crispy.except-by-bean",
            "crispy.in-place",
            "crispy.self-calls",
            "crispy.sql",
            "crispy.rules.no-repeated-queries",
            "crispy.rules.outside-transactions",
            "crispy.rules.except",
            "crispy.rules.mode");

    private PropertyKeys() {}

    /** All of them, without the prefix. */
    public static List<String> shortNames() {
        return Stream.of(OF_EVERY_TEST, OF_PLATFORM, OF_SPRING)
                .flatMap(List::stream)
                .map(key -> key.substring(PREFIX.length()))
                .toList();
    }
}
