package dev.crispy.internal.spring.rules;

import dev.crispy.api.ReceivedMessage;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.base.value.Identity;
import dev.crispy.internal.base.value.StatementText;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spi.CallWatch;
import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spi.TestScope;
import dev.crispy.internal.spring.bean.sql.SqlText;
import dev.crispy.internal.spring.bean.sql.SqlTokens;
import dev.crispy.internal.spring.rules.CallStack.Line;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a select that one action runs twice or more, with different values and from the same lines of the application. */
final class RepeatedQueries implements Rule {
    private static final Pattern SEQUENCE = Pattern.compile("(?i)next_?val|next\\s+value\\s+for");

    /** The runs of one select. The action is a call to a bean, a request, or the thread if it is neither. */
    private record Key(Identity action, List<List<String>> tokens, List<Line> lines) {}

    private static final class Runs {
        final String text;
        final Object[] values;
        final CallStack stack;

        /** The calls to the application's beans that all runs were inside of, outermost first. The last has the loop. */
        List<ReceivedMessage> around;

        int count;
        boolean differ;

        Runs(String text, Object[] values, CallStack stack, List<ReceivedMessage> around) {
            this.text = text;
            this.values = values;
            this.stack = stack;
            this.around = around;
        }

        void add(String otherText, Object[] otherValues, List<ReceivedMessage> calls) {
            count++;
            differ |= !text.equals(otherText) || !Arrays.deepEquals(values, otherValues);
            int common = 0;
            while (common < Math.min(around.size(), calls.size()) && around.get(common) == calls.get(common)) {
                common++;
            }
            around = around.subList(0, common);
        }
    }

    private final TestScope test;
    private final Predicate<String> isExcepted;
    private final Map<Key, Runs> runs = new LinkedHashMap<>();
    private final CallWatch watch;

    RepeatedQueries(SpyHandle sql, TestScope test, Predicate<String> isExcepted) {
        this.test = test;
        this.isExcepted = isExcepted;
        this.watch = new CallWatch(sql, test, this::note);
    }

    @Override
    public String name() {
        return "no-repeated-queries";
    }

    @Override
    public synchronized List<Finding> findings() {
        return repeated()
                .filter(each -> !isOutsideAnyAction(each.getKey()))
                .map(each -> findingOf(each.getKey(), each.getValue()))
                .toList();
    }

    @Override
    public synchronized Optional<String> obstacle() {
        return watch.obstacle()
                .or(() -> repeated()
                        .map(Map.Entry::getKey)
                        .filter(RepeatedQueries::isOutsideAnyAction)
                        .map(
                                key -> key.lines.get(key.lines.size() - 1).method()
                                        + " repeated a query on a thread of its own, outside any call to a bean, so its tasks cannot be told apart.")
                        .findFirst());
    }

    private void note(ReceivedMessage statement) {
        String text = Objects.requireNonNull(statement.argument(0, String.class));
        if (!test.isInTestMethod()
                || !SqlText.of(List.of(text)).isQuery()
                || SEQUENCE.matcher(text).find()) {
            return;
        }
        CallStack stack = CallStack.ofThisThread(test);
        List<Line> lines =
                stack.lines().stream().takeWhile(line -> !line.isOfTest()).toList();
        List<ReceivedMessage> calls = callsAround(statement, stack, lines);
        Object action = actionOf(stack, lines, calls);
        if (action == null
                || Stream.concat(stack.methods(), calls.stream().map(RepeatedQueries::methodOf))
                        .anyMatch(isExcepted)) {
            return;
        }
        Object[] values =
                Objects.requireNonNull(statement.argument(1, List.class)).toArray();
        Key key = new Key(new Identity(action), SqlTokens.statementsIn(text), lines);
        synchronized (this) {
            runs.computeIfAbsent(key, unused -> new Runs(text, values, stack, calls))
                    .add(text, values, calls);
        }
    }

    /** The running calls to the application's beans, outermost first. If a bean has called the test back, only those within that. */
    private static List<ReceivedMessage> callsAround(ReceivedMessage statement, CallStack stack, List<Line> lines) {
        boolean isInCallback = stack.lines().stream().skip(lines.size()).anyMatch(line -> !line.isOfTest());
        List<ReceivedMessage> calls = new ArrayList<>();
        for (ReceivedMessage call = statement.parent().orElse(null);
                call != null;
                call = call.parent().orElse(null)) {
            boolean isRepository = call.receiver() instanceof Proxy && calls.isEmpty();
            if (isInCallback && !isRepository && indexOf(call, lines) < 0) {
                break;
            }
            if (applicationsTypeOf(call).isPresent()) {
                calls.add(0, call);
            }
        }
        return calls;
    }

    /** Null for what the test does itself, such as a lazy load, or saving its fixtures through a repository. */
    private static @Nullable Object actionOf(CallStack stack, List<Line> lines, List<ReceivedMessage> calls) {
        if (stack.request() != null) {
            return stack.request();
        }
        boolean isCalledByTheTest = lines.size() < stack.lines().size();
        boolean isInABean = !calls.isEmpty() && !(calls.get(0).receiver() instanceof Proxy);
        if (isInABean) {
            return calls.get(0);
        }
        if (!isCalledByTheTest
                && !lines.isEmpty()
                && (calls.isEmpty() || indexOf(calls.get(0), lines) != lines.size() - 1)) {
            return Thread.currentThread();
        }
        return calls.isEmpty() || calls.get(0).methodName().matches("(save|delete).*") ? null : calls.get(0);
    }

    private Finding findingOf(Key key, Runs repeated) {
        ReceivedMessage looping = repeated.around.isEmpty() ? null : repeated.around.get(repeated.around.size() - 1);
        List<Line> lines = key.lines;
        String method;
        if (looping == null) {
            method = repeated.stack
                    .handler()
                    .or(() -> repeated.stack.methods().findFirst())
                    .orElse("*");
        } else if (indexOf(looping, lines) >= 0) {
            lines = lines.subList(0, indexOf(looping, lines) + 1);
            method = lines.get(lines.size() - 1).method();
        } else {
            // A repository has no line of its own, so its caller's stands for it.
            lines = lines.subList(0, Math.min(1, lines.size()));
            method = lines.isEmpty() ? methodOf(looping) : lines.get(0).method();
        }
        String place = "\n  " + ValueText.label(StatementText.shortened(repeated.text), 1_000)
                + lines.stream().map(Line::toString).collect(Collectors.joining());
        String occasion = looping == null ? "in one request to " + method : "in one call to " + methodOf(looping);
        return new Finding(
                name(),
                key.tokens + method + lines,
                "a query ran " + repeated.count + " times with different values, " + occasion + "." + place,
                method,
                "Load the rows in one query, with a join fetch, an entity graph or an \"in\" clause.");
    }

    private Stream<Map.Entry<Key, Runs>> repeated() {
        return runs.entrySet().stream().filter(each -> each.getValue().differ);
    }

    private static boolean isOutsideAnyAction(Key key) {
        return key.action.value() instanceof Thread;
    }

    /** The outermost of the lines that is in the call's own method; -1 if there is none. */
    private static int indexOf(ReceivedMessage call, List<Line> lines) {
        int index = lines.size() - 1;
        while (index >= 0 && !lines.get(index).runs(call)) {
            index--;
        }
        return index;
    }

    private static String methodOf(ReceivedMessage call) {
        return applicationsTypeOf(call).orElseThrow().getName() + "." + call.methodName();
    }

    private static Optional<Class<?>> applicationsTypeOf(ReceivedMessage call) {
        return Stream.ofNullable(call.receiver())
                .flatMap(receiver -> Types.hierarchy(receiver.getClass()).stream())
                .filter(type -> ClassOrigins.isApplications(type) && !ClassOrigins.isProxy(type) && !type.isHidden())
                .findFirst();
    }
}
