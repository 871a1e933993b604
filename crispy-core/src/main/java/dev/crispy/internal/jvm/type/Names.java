package dev.crispy.internal.jvm.type;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Matches and suggests names for messages and settings: wildcards, typos and default names. */
public final class Names {
    private Names() {}

    /** Matches a pattern in which {@code *} stands for any text. */
    public static boolean matches(String pattern, String name) {
        int star = pattern.indexOf('*');
        if (star < 0) {
            return pattern.equals(name);
        }
        if (!name.regionMatches(0, pattern, 0, star)) {
            return false;
        }
        String rest = pattern.substring(star + 1);
        for (int from = star; from <= name.length(); from++) {
            if (matches(rest, name.substring(from))) {
                return true;
            }
        }
        return false;
    }

    /** The candidate that the name is most likely a typo of, if any is close. */
    public static Optional<String> nearest(String name, Collection<String> candidates) {
        return candidates.stream()
                .sorted()
                .min(Comparator.comparingInt(candidate -> distance(name, candidate)))
                .filter(candidate -> distance(name, candidate) <= Math.max(2, name.length() / 2));
    }

    /** A sentence to append to a message, or nothing. */
    public static String didYouMean(String name, Collection<String> candidates) {
        return nearest(name, candidates)
                .map(near -> " Did you mean " + near + "?")
                .orElse("");
    }

    /** A bean's name for messages. Spring names an imported bean after its class with the package, which is dropped. */
    public static String forBean(String beanName, Class<?> type) {
        return beanName.contains(".") ? forInstanceOf(type) : beanName;
    }

    /** What a variable of the type would be called: {@code paymentGateway}. */
    public static String forInstanceOf(Class<?> type) {
        String name = Types.nameOf(type);
        return name.length() > 1 && Character.isUpperCase(name.charAt(1))
                ? name
                : name.substring(0, 1).toLowerCase(Locale.ROOT).concat(name.substring(1));
    }

    private static int distance(String one, String other) {
        int[] row = IntStream.rangeClosed(0, other.length()).toArray();
        for (int i = 0; i < one.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 0; j < other.length(); j++) {
                int replaced = diagonal + (one.regionMatches(true, i, other, j, 1) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.min(replaced, Math.min(row[j], diagonal) + 1);
            }
        }
        return row[other.length()];
    }
}
