package dev.crispy.internal.base.value;

import java.util.regex.Pattern;

/** Shortens the text of an SQL statement for people to read. */
public final class StatementText {
    private static final Pattern LONG_COLUMN_LIST = Pattern.compile("(?i)\\bselect (?:(?! from ).){41,}+ from ");
    private static final int LONGEST_READ = 20_000;

    private StatementText() {}

    /** On one line, and without a long list of columns, which would push the table out of a message. */
    public static String onOneLine(String text) {
        String line =
                text.substring(0, Math.min(text.length(), LONGEST_READ)).strip().replaceAll("\\s*\\R\\s*", " ");
        return LONG_COLUMN_LIST.matcher(line).replaceFirst("select … from ");
    }
}
