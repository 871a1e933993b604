package dev.crispy.internal.base.value;

import dev.crispy.internal.base.guard.UserCode;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Prints any value on one bounded line, whatever its {@code toString} does. */
public final class ValueText {
    private static final int WIDTH = 200;
    private static final int MOST_ARGUMENTS = 20;
    private static final int MOST_LINES = 20;
    private static final Pattern IDENTITY = Pattern.compile("[\\w$]\\.[\\w$]+@\\p{XDigit}{1,8}[,\\]]");

    private static final ThreadLocal<Boolean> SHOWS_MAP_SECRETS = new ThreadLocal<>();

    private final StringBuilder text = new StringBuilder();
    private final Set<Object> open = Collections.newSetFromMap(new IdentityHashMap<>());
    private final int width;

    private ValueText(int width) {
        this.width = width;
    }

    public static String of(@Nullable Object value) {
        return of(value, WIDTH);
    }

    public static String of(@Nullable Object value, int width) {
        ValueText printer = new ValueText(width);
        printer.print(value);
        StringBuilder text = printer.text;
        if (text.length() <= width) {
            return text.toString();
        }
        return text.substring(0, Character.isHighSurrogate(text.charAt(width - 1)) ? width - 1 : width) + "...";
    }

    /** Prints without masking the entries of maps. It is for the text of a {@code Trace}, which programs compare. */
    public static String showingMapSecrets(Supplier<String> printing) {
        try {
            SHOWS_MAP_SECRETS.set(true);
            return printing.get();
        } finally {
            SHOWS_MAP_SECRETS.remove();
        }
    }

    /** Prints {@code name(a, b)}. */
    public static String call(String name, List<?> arguments) {
        StringJoiner text = new StringJoiner(", ", name + "(", ")");
        arguments.stream().limit(MOST_ARGUMENTS).forEach(argument -> text.add(of(argument)));
        if (arguments.size() > MOST_ARGUMENTS) {
            text.add("... " + (arguments.size() - MOST_ARGUMENTS) + " more");
        }
        return text.toString();
    }

    /** Prints text that is no value, such as a name, without quotes. */
    public static String label(String name) {
        return label(name, WIDTH);
    }

    public static String label(String name, int width) {
        ValueText printer = new ValueText(width);
        printer.escape(name, '\\');
        return printer.text.toString();
    }

    /** Prints a message of several lines, such as an assertion's, indented and bounded. */
    public static String paragraph(String message) {
        return message.strip().lines().limit(MOST_LINES).map(ValueText::label).collect(Collectors.joining("\n    "));
    }

    /** The simple name, also for a class that has none. */
    public static String nameOf(Class<?> type) {
        if (type.isArray()) {
            return nameOf(type.getComponentType()) + "[]";
        }
        try {
            if (!type.getSimpleName().isEmpty()) {
                return type.getSimpleName();
            }
        } catch (LinkageError outerClassIsElsewhere) {
            // A nested class in another loader than its outer class has only its binary name.
        }
        return type.getName().substring(type.getName().lastIndexOf('.') + 1);
    }

    private void print(@Nullable Object value) {
        if (value == null) {
            text.append("null");
        } else if (value instanceof String string) {
            quote(string, '"');
        } else if (value instanceof Character character) {
            quote(character.toString(), '\'');
        } else if (!open.add(value)) {
            text.append("(cycle)");
        } else {
            int start = text.length();
            try {
                printObject(value);
            } catch (Throwable thrown) {
                text.setLength(start);
                text.append("<")
                        .append(nameOf(value.getClass()))
                        .append(": toString() threw ")
                        .append(nameOf(thrown.getClass()))
                        .append(">");
            }
            open.remove(value);
        }
    }

    private void printObject(Object value) {
        Class<?> type = value.getClass();
        Shape shape = Shape.of(value);
        boolean isJdk = ClassOrigins.isJdk(type);
        if (shape.kind() == Shape.Kind.LAZY) {
            text.append('<')
                    .append(nameOf(type).replaceFirst(Pattern.quote(ClassOrigins.HIBERNATE_MARK) + ".*", ""))
                    .append(", not loaded>");
        } else if (type.isArray()) {
            printAll("[", shape.elementsOf(value).iterator(), "]");
        } else if (isJdk && value instanceof Collection<?> collection) {
            printAll("[", collection.iterator(), "]");
        } else if (isJdk && value instanceof Map<?, ?> map) {
            printAll("{", map.entrySet().iterator(), "}");
        } else if (isJdk && value instanceof Map.Entry<?, ?> entry) {
            print(entry.getKey());
            text.append('=');
            if (masks(entry.getKey())) {
                text.append("***");
            } else {
                print(entry.getValue());
            }
        } else if (value instanceof Throwable thrown) {
            String message = UserCode.call(thrown::getMessage);
            escape(nameOf(type) + (message == null ? "" : ": " + message), '\\');
        } else if (ClassOrigins.isLambda(type)) {
            text.append("<lambda>");
        } else if ((value instanceof Collection || value instanceof Map)
                && shape.kind() == Shape.Kind.DATA
                && inheritsToString(type)) {
            // The inherited toString would iterate over the elements, which could trigger lazy loading.
            printProperties(value, shape.properties());
        } else {
            String printed = UserCode.textOf(value);
            if (value instanceof Map<?, ?> map && masks(printed)) {
                // A library's map, such as one of HTTP headers, would print its secrets itself.
                print(UserCode.call(() -> new LinkedHashMap<>(map)));
                return;
            }
            boolean isIdentity = printed.startsWith(type.getName() + "@");
            // The toString of a record or an Optional calls that of each part, so it may contain text such as Foo@1a2b.
            boolean isHolder = (type.isRecord() || value instanceof Optional) && printed.startsWith(nameOf(type) + "[");
            List<Property> fields = (isIdentity && !isJdk)
                            || (isHolder && IDENTITY.matcher(printed).find())
                    ? shape.properties()
                    : List.of();
            if (fields.isEmpty()) {
                escape(
                        isIdentity
                                ? nameOf(type)
                                        + printed.substring(type.getName().length())
                                : printed,
                        '\\');
            } else {
                printProperties(value, fields);
            }
        }
    }

    private static boolean masks(@Nullable Object key) {
        return Property.isSecretKey(key) && SHOWS_MAP_SECRETS.get() == null;
    }

    private static boolean inheritsToString(Class<?> type) {
        return Arrays.stream(type.getMethods())
                .anyMatch(method ->
                        method.getName().equals("toString") && ClassOrigins.isJdk(method.getDeclaringClass()));
    }

    private void printProperties(Object value, List<Property> fields) {
        text.append(nameOf(value.getClass())).append('[');
        for (int i = 0; i < fields.size() && text.length() <= width; i++) {
            String name = fields.get(i).name();
            text.append(i == 0 ? "" : ", ").append(name).append(name.isEmpty() ? "" : "=");
            if (Property.isSecret(name)) {
                text.append("***");
            } else {
                print(fields.get(i).of(value));
            }
        }
        text.append(']');
    }

    private void printAll(String start, Iterator<?> values, String end) {
        text.append(start);
        for (String separator = ""; text.length() <= width && values.hasNext(); separator = ", ") {
            text.append(separator);
            print(values.next());
        }
        text.append(end);
    }

    private void quote(String value, char mark) {
        text.append(mark);
        escape(value, mark);
        text.append(mark);
    }

    /**
     * Appends the text, escaping the quote character {@code mark}. For unquoted text, pass a backslash as the mark:
     * then only control characters are escaped.
     */
    private void escape(String value, char mark) {
        for (int i = 0; i < value.length() && text.length() <= width; i++) {
            char c = value.charAt(i);
            int common = "\n\r\t".indexOf(c);
            if (common >= 0) {
                text.append('\\').append("nrt".charAt(common));
            } else if (Character.isISOControl(c) || c == 0x2028 || c == 0x2029) {
                text.append(String.format("\\u%04x", (int) c));
            } else {
                text.append(mark != '\\' && (c == mark || c == '\\') ? "\\" : "")
                        .append(c);
            }
        }
    }
}
