package dev.crispy.internal.spring.bean.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Splits an SQL text into words in lower case, quoted names and signs. A literal becomes a question mark, and comments are dropped. */
public final class SqlTokens {
    private static final Pattern TOKEN = Pattern.compile(
            "(?<comment>--[^\\n]*+|/\\*.*?\\*/)"
                    + "|(?<literal>[eE]'(?:[^'\\\\]++|\\\\.|'')*+'|'(?:[^']++|'')*+'|(?<tag>\\$[a-zA-Z_]*+\\$).*?\\k<tag>|\\d[\\w.]*+)"
                    + "|\"[^\"]*+\"|`[^`]*+`|\\[[\\w ]++]|[\\p{L}_][\\p{L}\\w$]*+|\\S",
            Pattern.DOTALL);

    private SqlTokens() {}

    /** The tokens of each statement in the text, which semicolons separate. */
    public static List<List<String>> statementsIn(String text) {
        List<List<String>> statements = new ArrayList<>();
        List<String> tokens = new ArrayList<>();
        statements.add(tokens);
        for (java.util.regex.Matcher token = TOKEN.matcher(text); token.find(); ) {
            if (token.start("literal") >= 0) {
                tokens.add("?");
            } else if (token.group().equals(";")) {
                tokens = new ArrayList<>();
                statements.add(tokens);
            } else if (token.start("comment") < 0) {
                tokens.add(token.group().toLowerCase(Locale.ROOT));
            }
        }
        statements.removeIf(List::isEmpty);
        return statements;
    }
}
