package dev.crispy.internal.base.value;

import java.util.Arrays;
import java.util.regex.Pattern;

/** Shortens the text of an SQL statement for people to read. */
public final class StatementText {
    private static final Pattern LONG_COLUMN_LIST = Pattern.compile("(?i)\\bselect (?:(?! from ).){41,}+ from ");
    private static final int LONGEST_READ = 20_000;
    private static final int WIDTH = 200;
    private static final int PART = 80;
    private static final String CUT = " … ";

    private StatementText() {}

    /** On one line, and without a long list of columns, which would push the table out of a message. */
    public static String onOneLine(String text) {
        String line =
                text.substring(0, Math.min(text.length(), LONGEST_READ)).strip().replaceAll("\\s*\\R\\s*", " ");
        return LONG_COLUMN_LIST.matcher(line).replaceFirst("select … from ");
    }

    /** As {@link #onOneLine}, and if that is long, cut in the middle so that its table and its condition stay. */
    public static String shortened(String text) {
        String line = onOneLine(text);
        if (text.length() > LONGEST_READ) {
            line += CUT + onOneLine(text.substring(text.length() - PART));
        }
        if (line.length() <= WIDTH) {
            return line;
        }
        int where = indexOfCondition(line);
        if (where < 0) {
            return cut(line, PART + PART / 2, PART);
        }
        return cut(line.substring(0, where), PART + PART / 4, 0).stripTrailing()
                + cut(line.substring(where), PART, PART);
    }

    /** The place where the text first differs from the other, with a little of what is around it. */
    public static String differenceFrom(String other, String text) {
        int at = Math.max(0, Arrays.mismatch(other.toCharArray(), text.toCharArray()));
        return onOneLine(text.substring(Math.max(0, at - PART / 4), Math.min(text.length(), at + PART / 2)));
    }

    private static String cut(String text, int head, int tail) {
        return text.length() <= head + tail + CUT.length()
                ? text
                : text.substring(0, head) + CUT + text.substring(text.length() - tail);
    }

    /** Where the outermost {@code where} clause begins; -1 if there is none. */
    private static int indexOfCondition(String line) {
        int found = -1;
        int least = Integer.MAX_VALUE;
        int depth = 0;
        boolean isInLiteral = false;
        for (int i = 0; i < line.length(); i++) {
            char c = line.charAt(i);
            isInLiteral ^= c == '\'';
            if (!isInLiteral && (c == '(' || c == ')')) {
                depth += c == '(' ? 1 : -1;
            } else if (!isInLiteral && depth < least && line.regionMatches(true, i, " where ", 0, " where ".length())) {
                found = i;
                least = depth;
            }
        }
        return found;
    }
}
