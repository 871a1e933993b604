package dev.crispy.internal.spring.bean.sql;

import dev.crispy.spring.Sql;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.springframework.util.ConcurrentLruCache;

/**
 * What an SQL text does, as far as its words tell. Literals, comments and quoted names are no words.
 *
 * @param methods the method of {@link Sql} for its first keyword, then those for the other kinds of work in it
 * @param controlsTransaction whether it begins or ends a transaction
 */
public record SqlText(List<Method> methods, boolean controlsTransaction, boolean changesSchema) {
    private static final Map<String, Method> METHODS =
            Arrays.stream(Sql.class.getMethods()).collect(Collectors.toMap(Method::getName, method -> method));

    /** The tokens after which a keyword starts some work. After others it is part of a phrase such as "for update". */
    private static final Set<String> BEFORE_WORK =
            Set.of("", "(", ")", "then", "else", "do", "begin", "loop", "analyze", "verbose");

    private static final Set<String> SCHEMA_CHANGES =
            Set.of("create", "alter", "drop", "truncate", "rename", "grant", "revoke", "comment");

    private static final Set<String> VERBS = Set.of("select", "insert", "update", "delete", "merge", "values");

    private static final Pattern TRANSACTION_CONTROL = Pattern.compile(
            "(begin( (transaction|tran|work|isolation|read))?|start transaction|commit( \\w+)?|rollback( \\w+)?|abort|set autocommit)");

    private static final int LONGEST_CACHED = 5_000;
    private static final ConcurrentLruCache<String, SqlText> RECENT =
            new ConcurrentLruCache<>(500, text -> read(List.of(text)));

    /** Reads a statement, or those of a batch. */
    public static SqlText of(List<String> texts) {
        return texts.size() == 1 && texts.get(0).length() <= LONGEST_CACHED ? RECENT.get(texts.get(0)) : read(texts);
    }

    /** True if it selects, and writes nothing. */
    public boolean isQuery() {
        List<String> kinds = methods.stream()
                .map(Method::getName)
                .filter(name -> !name.equals("other"))
                .toList();
        return kinds.equals(List.of("select"));
    }

    private static SqlText read(List<String> texts) {
        Set<String> kinds = new LinkedHashSet<>();
        boolean controlsTransaction = false;
        boolean changesSchema = false;
        for (List<String> tokens : texts.stream()
                .flatMap(text -> SqlTokens.statementsIn(text).stream())
                .toList()) {
            String keyword = tokens.stream()
                    .filter(token -> !token.equals("("))
                    .findFirst()
                    .orElse("");
            kinds.add(METHODS.containsKey(keyword) ? keyword : "other");
            controlsTransaction |= TRANSACTION_CONTROL
                    .matcher(String.join(" ", tokens.subList(0, Math.min(2, tokens.size()))))
                    .matches();
            if (SCHEMA_CHANGES.contains(keyword)) {
                // The body of a trigger or a procedure does not run now.
                changesSchema = true;
            } else if (!keyword.equals("explain") || tokens.contains("analyze")) {
                addWork(keyword, tokens, kinds);
            }
        }
        List<String> names = kinds.isEmpty() ? List.of("other") : List.copyOf(kinds);
        return new SqlText(
                names.stream()
                        .map(name -> Objects.requireNonNull(METHODS.get(name)))
                        .toList(),
                controlsTransaction,
                changesSchema);
    }

    private static void addWork(String keyword, List<String> tokens, Set<String> kinds) {
        if (keyword.equals("with") && mainVerbOf(tokens).equals("select")) {
            kinds.add("select");
        }
        boolean merges = tokens.contains("merge");
        for (int i = 0; i < tokens.size(); i++) {
            String word = tokens.get(i);
            boolean isOnDuplicateKey = at(tokens, i - 2).equals("duplicate");
            // MySQL and H2 have the functions insert() and replace(). Only a merge has an insert before a bracket.
            boolean isFunction = at(tokens, i + 1).equals("(")
                    && !(merges && at(tokens, i - 1).equals("then"));
            if ((BEFORE_WORK.contains(at(tokens, i - 1)) || isOnDuplicateKey) && !isFunction) {
                kinds.addAll(workOf(word, at(tokens, i + 1), tokens));
            }
        }
    }

    private static List<String> workOf(String word, String next, List<String> tokens) {
        return switch (word) {
            case "insert", "update", "delete" -> List.of(word);
            // A merge with "when" clauses names its work in those.
            case "merge", "upsert" ->
                next.equals("into") && !tokens.contains("matched") ? List.of("insert", "update") : List.of();
            case "replace" -> next.equals("into") ? List.of("insert", "update", "delete") : List.of();
            default -> List.of();
        };
    }

    /** The verb that follows the common table expressions of a {@code with}. */
    private static String mainVerbOf(List<String> tokens) {
        int depth = 0;
        for (int i = tokens.indexOf("with"); i < tokens.size(); i++) {
            String token = tokens.get(i);
            if (VERBS.contains(token)
                    && (depth == 0
                            || (depth == 1
                                    && at(tokens, i - 2).equals(")")
                                    && at(tokens, i - 1).equals("(")))) {
                return token;
            }
            depth += token.equals("(") ? 1 : 0;
            depth -= token.equals(")") ? 1 : 0;
        }
        return "";
    }

    private static String at(List<String> tokens, int index) {
        return index < 0 || index >= tokens.size() ? "" : tokens.get(index);
    }
}
