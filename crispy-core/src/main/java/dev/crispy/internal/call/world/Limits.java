package dev.crispy.internal.call.world;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ValueText;

/** The settings that hold for a whole test. */
public record Limits(boolean isStrict, int maxMessages, boolean followsResults) {
    public static final int DEFAULT_MAX_MESSAGES = 1_000_000;

    public Limits {
        if (maxMessages < 1) {
            throw badLimit(String.valueOf(maxMessages));
        }
    }

    static Limits ofSystemProperties() {

        String max = System.getProperty("crispy.max-messages");
        try {
            return new Limits(
                    isOn("crispy.strict"),
                    max == null ? DEFAULT_MAX_MESSAGES : Integer.parseInt(max.strip()),
                    isOn("crispy.follow-results"));
        } catch (NumberFormatException e) {
            throw badLimit(ValueText.of(max));
        }
    }

    private static boolean isOn(String property) {
        String value = System.getProperty(property, "false").strip();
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
