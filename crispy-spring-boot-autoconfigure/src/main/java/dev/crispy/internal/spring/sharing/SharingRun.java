package dev.crispy.internal.spring.sharing;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.spring.choice.CrispyProperties;
import java.util.Deque;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.core.SpringVersion;
import org.springframework.test.context.bean.override.BeanOverrideHandler;

/** One session of JUnit's launcher: whether it shares, which overrides its classes have, and what it has gained. */
final class SharingRun {
    private static final Deque<SharingRun> OPEN = new ConcurrentLinkedDeque<>();

    final SharingReport report = new SharingReport();
    SharingSettings settings = new SharingSettings(name -> Optional.empty());

    /** The overrides of the classes that are about to run. */
    Set<BeanOverrideHandler> expected = Set.of();

    private final Set<String> warnings = ConcurrentHashMap.newKeySet();
    private Optional<SpringInternals> spring = Optional.empty();

    static void open() {
        OPEN.push(new SharingRun());
    }

    static void close() {
        // Print directly: suites often raise the log level, and Boot may have shut logging down by now.
        Optional.ofNullable(OPEN.poll())
                .flatMap(run -> run.report.text(run.settings))
                .ifPresent(System.out::println);
    }

    /** The innermost open session. Sessions nest when a test starts a launcher of its own. */
    static Optional<SharingRun> current() {
        return Optional.ofNullable(OPEN.peek());
    }

    /** The current run, if it shares. */
    static Optional<SharingRun> active() {
        return current().filter(run -> run.spring.isPresent());
    }

    SpringInternals spring() {
        return spring.orElseThrow();
    }

    /** False if the settings of one engine, such as those that a {@code @Suite} gives its classes, rule sharing out. */
    boolean isPossibleUnder(Function<String, Optional<String>> parameters) {
        SharingSettings own = new SharingSettings(
                name -> parameters.apply(name).or(() -> settings.parameters().apply(name)));
        Optional<String> obstacle = own.obstacle();
        obstacle.ifPresent(reason -> warn("has no effect: " + reason));
        return own.isOn() && obstacle.isEmpty();
    }

    void configure(Function<String, Optional<String>> parameters) {
        settings = new SharingSettings(parameters);
        Optional<String> obstacle = settings.obstacle();
        obstacle.ifPresent(reason -> warn("has no effect: " + reason));
        try {
            if (!settings.isOn() || obstacle.isPresent()) {
                spring = Optional.empty();
            } else if (spring.isEmpty()) {
                spring = Optional.of(new SpringInternals());
            }
        } catch (CrispyException denied) {
            warn("has no effect: " + denied.getMessage());
        } catch (ReflectiveOperationException | LinkageError e) {
            giveUp(ValueText.of(e));
        }
    }

    void expect(Stream<Class<?>> ofJupiter, Stream<Class<?>> ofJUnit4) {
        spring.ifPresent(known -> {
            expected =
                    ofJupiter.flatMap(type -> known.overridesOf(type).stream()).collect(Collectors.toSet());
            String others = ofJUnit4.filter(type -> !known.overridesOf(type).isEmpty())
                    .map(Class::getName)
                    .collect(Collectors.joining(", "));
            if (!others.isEmpty()) {
                warn("has no effect on JUnit 4 tests. Move these to Jupiter: " + others);
            }
        });
    }

    void giveUp(String change) {
        spring = Optional.empty();
        warn("has no effect: Spring " + SpringVersion.getVersion() + " has changed what Crispy relies on (" + change
                + ").");
    }

    private void warn(String problem) {
        if (warnings.add(problem)) {
            CrispyProperties.warn(SharingSettings.PROPERTY + " " + problem);
        }
    }
}
