package dev.crispy.internal.junit;

import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.Names;
import dev.crispy.internal.spi.PropertyKeys;
import java.util.stream.Stream;
import org.junit.platform.engine.ConfigurationParameters;

/** Finds the keys in junit-platform.properties that look like Crispy's, but have no effect there. */
final class IgnoredProperties {
    private IgnoredProperties() {}

    /** A sentence for each. System properties are left out: Spring reads them too, and a build may have its own under the prefix. */
    static Stream<String> in(ConfigurationParameters parameters) {
        return parameters.keySet().stream()
                .filter(key -> key.startsWith(PropertyKeys.PREFIX) && System.getProperty(key) == null)
                .filter(key -> !PropertyKeys.OF_EVERY_TEST.contains(key) && !PropertyKeys.OF_PLATFORM.contains(key))
                .sorted()
                .map(key -> ValueText.label(key) + " has no effect in junit-platform.properties: " + causeFor(key));
    }

    private static String causeFor(String key) {
        if (PropertyKeys.OF_SPRING.stream().anyMatch(known -> key.equals(known) || key.startsWith(known + "."))) {
            return "it belongs among Spring's properties. Move it to application.properties.";
        }
        return "there is no such property. "
                + Names.nearest(key.substring(PropertyKeys.PREFIX.length()), PropertyKeys.shortNames())
                        .map(near -> PropertyKeys.PREFIX + near)
                        .map(near -> "Did you mean " + near
                                + (PropertyKeys.OF_SPRING.contains(near) ? ", among Spring's properties?" : "?"))
                        .orElse("Crispy reads " + String.join(", ", PropertyKeys.OF_EVERY_TEST) + ", "
                                + String.join(", ", PropertyKeys.OF_PLATFORM) + ".");
    }
}
