package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.base.value.Lines;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a run has saved, and why each of its contexts started. */
final class SharingReport {
    private static final int MOST_DIFFERENCES = 3;

    private record Start(ContextKey key, double seconds, List<Obstacle> obstacles) {}

    private final List<Start> starts = new ArrayList<>();
    private final Set<ContextKey> borrowers = new HashSet<>();
    private final Map<ContextKey, List<Obstacle>> spoiled = new HashMap<>();

    private int restarts;

    void noteLoan(ContextKey borrower) {
        borrowers.add(borrower);
    }

    void noteSpoiled(ContextKey lender, List<Obstacle> obstacles) {
        if (!obstacles.isEmpty()) {
            spoiled.put(lender, obstacles);
        }
    }

    void noteStart(ContextKey key, long nanos, List<Obstacle> obstacles) {
        Stream<Obstacle> spoilage = spoiled.entrySet().stream()
                .filter(lender -> lender.getKey().equals(key) || lender.getKey().mayLendTo(key))
                .flatMap(lender -> lender.getValue().stream());
        starts.add(new Start(
                key, nanos / 1e9, Stream.concat(obstacles.stream(), spoilage).toList()));
        restarts += spoiled.remove(key) == null ? 0 : 1;
    }

    /** Empty if nothing was saved, or could be. */
    Optional<String> text(SharingSettings settings) {
        // Stock Spring starts each key once, apart from those that a test has closed.
        long saved = borrowers.stream()
                        .filter(key -> starts.stream().noneMatch(start -> start.key.equals(key)))
                        .count()
                - restarts;
        if (saved <= 0
                && starts.stream()
                        .allMatch(start ->
                                start.obstacles.isEmpty() && siblingsOf(start).size() < 2)) {
            return Optional.empty();
        }
        List<String> lines = new ArrayList<>();
        lines.add("Context sharing: " + starts.size() + (starts.size() == 1 ? " context" : " contexts") + " started, "
                + Math.max(0, saved) + " saved" + estimateOf(saved) + ".");
        starts.stream().collect(Collectors.groupingBy(this::reasonFor)).entrySet().stream()
                .sorted(Comparator.comparingDouble(group -> -secondsOf(group.getValue())))
                .forEach(group -> lines.add(lineFor(group.getValue(), group.getKey())));
        lines.addAll(adviceToTrust(settings));
        return Optional.of(String.join(System.lineSeparator(), lines));
    }

    /** The first start also loads the classes, so it says nothing about what a further one would have taken. */
    private String estimateOf(long saved) {
        if (saved <= 0 || starts.size() < 2) {
            return "";
        }
        double mean = secondsOf(starts.subList(1, starts.size())) / (starts.size() - 1);
        return String.format(Locale.ROOT, " (an estimate: about %.1f seconds)", saved * mean);
    }

    private static String lineFor(List<Start> group, String reason) {
        String classes = group.stream().map(SharingReport::nameOf).distinct().collect(Collectors.joining(", "));
        return Lines.ofText(String.format(Locale.ROOT, "  %.1f s for %s: %s.", secondsOf(group), classes, reason));
    }

    /** The line that overrules the obstacles of each start which had no firm one. */
    private List<String> adviceToTrust(SharingSettings settings) {
        List<Start> avoidable = starts.stream()
                .filter(start ->
                        !start.obstacles.isEmpty() && start.obstacles.stream().noneMatch(Obstacle::isFirm))
                .toList();
        if (avoidable.isEmpty()) {
            return List.of();
        }
        Stream<String> beans = avoidable.stream()
                .flatMap(start -> start.obstacles.stream())
                .flatMap(obstacle -> obstacle.bean().stream());
        return List.of(
                String.format(
                        Locale.ROOT,
                        "If your tests do not depend on the causes above, this line would save about %.1f seconds more:",
                        secondsOf(avoidable)),
                Lines.ofProperty(settings.lineTrusting(beans)));
    }

    private String reasonFor(Start start) {
        List<ContextKey> siblings = siblingsOf(start);
        if (!start.obstacles.isEmpty() || siblings.size() < 2) {
            return start.obstacles.stream().map(Obstacle::cause).findFirst().orElseGet(() -> differenceOf(start));
        }
        if (siblings.stream()
                .noneMatch(one -> siblings.stream().allMatch(other -> one.equals(other) || one.mayLendTo(other)))) {
            return "no class with this configuration could lend. One empty test class with it would, and could save "
                    + (siblings.size() - 1) + (siblings.size() == 2 ? " start" : " starts");
        }
        return siblings.stream().anyMatch(other -> other.mayLendTo(start.key))
                ? "it ran before the class that could lend to it"
                : differenceOf(start);
    }

    /** The keys of the family that started with no lender to ask. */
    private List<ContextKey> siblingsOf(Start start) {
        return starts.stream()
                .filter(other -> other.obstacles.isEmpty() && other.key.family().equals(start.key.family()))
                .map(Start::key)
                .distinct()
                .toList();
    }

    private String differenceOf(Start start) {
        List<Start> earlier = starts.subList(0, starts.indexOf(start));
        if (earlier.stream().anyMatch(other -> other.key.equals(start.key))) {
            return "its context had been closed";
        }
        return earlier.stream()
                .filter(other -> !other.key.family().equals(start.key.family()))
                .min(Comparator.comparingInt(
                        other -> start.key.differencesFrom(other.key).size()))
                .map(nearest ->
                        "unlike " + nameOf(nearest) + ", it " + summaryOf(start.key.differencesFrom(nearest.key)))
                .orElse("it was the first with its configuration");
    }

    private static String summaryOf(List<String> differences) {
        if (differences.isEmpty()) {
            return "has another kind of context";
        }
        int shown = Math.min(differences.size(), MOST_DIFFERENCES);
        String first = String.join(", and ", differences.subList(0, shown));
        return shown == differences.size()
                ? first
                : first + ", and differs in " + (differences.size() - shown) + " more";
    }

    private static String nameOf(Start start) {
        return start.key.name();
    }

    private static double secondsOf(List<Start> group) {
        return group.stream().mapToDouble(Start::seconds).sum();
    }
}
