package dev.crispy.internal.call.spy;

import dev.crispy.api.CrispyException;
import dev.crispy.api.SpyOption;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.Require;
import dev.crispy.internal.jvm.type.Signature;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How a spy was asked to behave. Immutable: each wither returns a copy. */
public final class Settings {
    /** What a method without a stub does. */
    public enum Unstubbed {
        RUNS,
        RETURNS_EMPTY,
        FAILS,
        RETURNS_DUCK
    }

    /** The options that are either on or off. The last four apply only to beans. */
    public enum Flag {
        SNAPSHOTS,
        ALL_CALLERS,
        FOLLOW_RESULTS,
        /** A double's empty values follow its type arguments. Without this only futures and publishers do, as tests may rely on a null. */
        TYPED_RESULTS,
        /** No test has asked for the spy, so its log must keep nothing alive. */
        UNASKED,
        /** Only a rule has asked for the spy. Its calls stay out of a {@code Trace}, whose text a test may compare. */
        FOR_RULES,
        BACKGROUND,
        SELF_CALLS,
        OUTSIDE_ADVICE
    }

    /** The one implementation of the public option type. */
    public record Option(UnaryOperator<Settings> change) implements SpyOption {}

    public static final Settings DEFAULT = new Settings();

    private @Nullable String name;
    private List<String> except = List.of();
    private List<String> only = List.of();
    private @Nullable Predicate<Signature> filter;
    private @Nullable BiPredicate<Signature, @Nullable Object[]> callFilter;
    private int flags;
    private Unstubbed unstubbed = Unstubbed.RUNS;

    private Settings() {}

    private Settings copy(Consumer<Settings> change) {
        Settings copy = new Settings();
        copy.name = name;
        copy.except = except;
        copy.only = only;
        copy.filter = filter;
        copy.callFilter = callFilter;
        copy.flags = flags;
        copy.unstubbed = unstubbed;
        change.accept(copy);
        return copy;
    }

    public Settings apply(SpyOption... options) {
        Settings settings = this;
        for (SpyOption option : Require.notNull(options, "the list of options")) {
            if (!(option instanceof Option known)) {
                throw new CrispyException("Cannot use " + ValueText.of(option)
                        + " as an option: only the factories in Crispy make options, such as except(...).");
            }
            settings = known.change().apply(settings);
        }
        return settings;
    }

    public Settings named(String newName) {
        return copy(copy -> copy.name = newName);
    }

    public Settings except(List<String> patterns) {
        return copy(copy -> copy.except = concat(except, patterns));
    }

    public Settings only(List<String> patterns) {
        return copy(copy -> copy.only = concat(only, patterns));
    }

    /** Logs only the methods that pass. */
    public Settings filter(Predicate<Signature> isLogged) {
        return copy(copy -> copy.filter = filter == null ? isLogged : filter.and(isLogged));
    }

    /** Of the logged methods, logs only the calls whose arguments pass. */
    public Settings filterCalls(BiPredicate<Signature, @Nullable Object[]> isLogged) {
        return copy(copy -> copy.callFilter = isLogged);
    }

    public Settings with(Flag flag) {
        return copy(copy -> copy.flags |= bit(flag));
    }

    public Settings without(Flag flag) {
        return copy(copy -> copy.flags &= ~bit(flag));
    }

    public Settings with(Unstubbed behaviour) {
        return copy(copy -> copy.unstubbed = behaviour);
    }

    public boolean has(Flag flag) {
        return (flags & bit(flag)) != 0;
    }

    public Unstubbed unstubbed() {
        return unstubbed;
    }

    public @Nullable String name() {
        return name;
    }

    List<String> exceptPatterns() {
        return except;
    }

    List<String> onlyPatterns() {
        return only;
    }

    boolean isSelective() {
        return filter != null || !except.isEmpty() || !only.isEmpty();
    }

    boolean logs(Signature method) {

        boolean isWanted =
                method.isObjectMethod() ? only.contains(method.name()) : only.isEmpty() || anyMatches(only, method);
        return isWanted && !anyMatches(except, method) && (filter == null || filter.test(method));
    }

    boolean logs(Signature method, @Nullable Object[] arguments) {
        return callFilter == null || callFilter.test(method, arguments);
    }

    private static boolean anyMatches(List<String> patterns, Signature method) {
        return patterns.stream().anyMatch(method::isMatchedBy);
    }

    @SuppressWarnings("EnumOrdinal")
    private static int bit(Flag flag) {
        return 1 << flag.ordinal();
    }

    private static List<String> concat(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
