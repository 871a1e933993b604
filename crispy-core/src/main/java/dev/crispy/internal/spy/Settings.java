package dev.crispy.internal.spy;

import dev.crispy.api.CrispyException;
import dev.crispy.api.SpyOption;
import dev.crispy.internal.text.ValueText;
import dev.crispy.internal.type.Names;
import dev.crispy.internal.type.Signature;
import java.util.List;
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

    /** What is simply on or off. The last three are for beans. */
    public enum Flag {
        SNAPSHOTS,
        ALL_CALLERS,
        BACKGROUND,
        SELF_CALLS,
        OUTSIDE_ADVICE
    }

    /** The one implementation of the public option type. */
    public record Option(UnaryOperator<Settings> change) implements SpyOption {}

    public static final Settings DEFAULT = new Settings(null, List.of(), List.of(), null, 0, Unstubbed.RUNS);

    private final @Nullable String name;
    private final List<String> except;
    private final List<String> only;
    private final @Nullable Predicate<Signature> filter;
    private final int flags;
    private final Unstubbed unstubbed;

    private Settings(
            @Nullable String name,
            List<String> except,
            List<String> only,
            @Nullable Predicate<Signature> filter,
            int flags,
            Unstubbed unstubbed) {
        this.name = name;
        this.except = except;
        this.only = only;
        this.filter = filter;
        this.flags = flags;
        this.unstubbed = unstubbed;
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
        return new Settings(newName, except, only, filter, flags, unstubbed);
    }

    public Settings except(List<String> patterns) {
        return new Settings(name, concat(except, patterns), only, filter, flags, unstubbed);
    }

    public Settings only(List<String> patterns) {
        return new Settings(name, except, concat(only, patterns), filter, flags, unstubbed);
    }

    /** Logs only the methods that pass. */
    public Settings filter(Predicate<Signature> isLogged) {
        return new Settings(name, except, only, filter == null ? isLogged : filter.and(isLogged), flags, unstubbed);
    }

    public Settings with(Flag flag) {
        return new Settings(name, except, only, filter, flags | bit(flag), unstubbed);
    }

    public Settings with(Unstubbed behaviour) {
        return new Settings(name, except, only, filter, flags, behaviour);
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
        String called = method.name();
        boolean isWanted = method.isObjectMethod() ? only.contains(called) : only.isEmpty() || anyMatches(only, called);
        return isWanted && !anyMatches(except, called) && (filter == null || filter.test(method));
    }

    private static boolean anyMatches(List<String> patterns, String name) {
        return patterns.stream().anyMatch(pattern -> Names.matches(pattern, name));
    }

    @SuppressWarnings("EnumOrdinal")
    private static int bit(Flag flag) {
        return 1 << flag.ordinal();
    }

    private static List<String> concat(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
