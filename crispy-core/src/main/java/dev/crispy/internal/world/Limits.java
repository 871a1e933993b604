package dev.crispy.internal.world;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.text.ValueText;

/** The two settings that hold for a whole test. */
public record Limits(boolean isStrict, int maxMessages) {
    public static final int DEFAULT_MAX_MESSAGES = 1_000_000;

    public Limits {
        if (maxMessages < 1) {
            throw badLimit(String.valueOf(maxMessages));
        }
    }

    static Limits ofSystemProperties() {
        String strict = System.getProperty("crispy.strict", "false").strip();
        if (!strict.equalsIgnoreCase("true") && !strict.equalsIgnoreCase("false")) {
            throw new CrispyException("Cannot use crispy.strict=" + ValueText.of(strict) + ": write true or false.");
        }
        String max = System.getProperty("crispy.max-messages");
        try {
            return new Limits(
                    Boolean.parseBoolean(strict), max == null ? DEFAULT_MAX_MESSAGES : Integer.parseInt(max.strip()));
        } catch (NumberFormatException e) {
            throw badLimit(ValueText.of(max));
        }
    }

    private static CrispyException badLimit(String value) {
        return new CrispyException(
                "Cannot use crispy.max-messages=" + value + ": write a whole number of 1 or more, such as 1000000.");
    }
}
