package dev.crispy.internal.base.value;

/** Breaks the lines of a report that would be too long for a terminal or a build log. */
public final class Lines {
    private static final int WIDTH = 160;
    private static final String INDENT = "    ";

    private Lines() {}

    /** Breaks a sentence between words. */
    public static String ofText(String line) {
        return broken(line, ' ', "");
    }

    /** Breaks an entry of a properties file after commas, so that it can still be pasted. */
    public static String ofProperty(String line) {
        return broken(line, ',', "\\");
    }

    private static String broken(String line, char separator, String continuation) {
        StringBuilder text = new StringBuilder();
        String rest = line;
        while (rest.length() > WIDTH) {
            int room = WIDTH - continuation.length();
            int last = rest.lastIndexOf(separator, room - 1);
            int end = last > INDENT.length() ? last + 1 : room;
            text.append(rest.substring(0, end).stripTrailing())
                    .append(continuation)
                    .append(System.lineSeparator());
            rest = INDENT + rest.substring(end);
        }
        return text + rest;
    }
}
