package dev.crispy.internal.call.world;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ValueText;
import java.util.Optional;
import java.util.function.Function;

/** The settings that hold for a whole test. */
public record Limits(boolean isStrict, int maxMessages, boolean followsResults) {
    public static final String STRICT = "crispy.strict";
    public static final String MAX_MESSAGES = "crispy.max-messages";
    public static final String FOLLOW_RESULTS = "crispy.follow-results";

    private static final int DEFAULT_MAX_MESSAGES = 1_000_000;

    /** Where these settings can be made. An earlier source wins over a later one, and all win over system properties. */
    public enum Source {
        ANNOTATION,
        APPLICATION_CONTEXT,
        TEST_RUN
    }

    public Limits {
        if (maxMessages < 1) {
            throw badLimit(String.valueOf(maxMessages));
        }
    }

    static Limits of(Function<String, Optional<String>> properties) {
        String max = properties.apply(MAX_MESSAGES).orElse(null);
        try {
            return new Limits(
                    isOn(STRICT, properties),
                    max == null ? DEFAULT_MAX_MESSAGES : Integer.parseInt(max.strip()),
                    isOn(FOLLOW_RESULTS, properties));
        } catch (NumberFormatException e) {
            throw badLimit(ValueText.of(max));
        }
    }

    private static boolean isOn(String property, Function<String, Optional<String>> properties) {
        String value = properties.apply(property).orElse("false").strip();
        if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
            throw new CrispyException("Cannot use " + property + "=" + ValueText.of(value) + ": write true or false.");
        }
        return Boolean.parseBoolean(value);
    }

    private static CrispyException badLimit(String value) {
        return new CrispyException(
                "Cannot use crispy.max-messages=" + value + ": write a whole number of 1 or more, such as 1000000.");
    }
}
