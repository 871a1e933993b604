package dev.crispy.internal.spring.bean.sql;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads just enough of a statement to name it and to print it. */
final class SqlText {
    private static final Pattern FIRST_WORD =
            Pattern.compile("(?:[\\s(]++|--[^\\n]*+|/\\*.*?\\*/)*+([a-zA-Z]*)", Pattern.DOTALL);
    private static final Pattern LONG_COLUMN_LIST = Pattern.compile("(?i)\\bselect (?:(?! from ).){41,}+ from ");
    private static final int LONGEST_READ = 20_000;

    private SqlText() {}

    /** In lower case, after any comments and opening brackets. */
    static String keywordOf(String text) {
        if (text.startsWith("select ")) {
            return "select";
        }
        Matcher start = FIRST_WORD.matcher(text);
        return start.lookingAt() ? start.group(1).toLowerCase(Locale.ROOT) : "";
    }

    /** On one line, and without a long list of columns, which would push the table out of a message. */
    static String abbreviate(String text) {
        String line =
                text.substring(0, Math.min(text.length(), LONGEST_READ)).strip().replaceAll("\\s*\\R\\s*", " ");
        return LONG_COLUMN_LIST.matcher(line).replaceFirst("select … from ");
    }
}
