package dev.crispy.internal.spring.rules;

import dev.crispy.api.ReceivedMessage;
import dev.crispy.internal.spi.CallWatch;
import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spi.TestScope;
import dev.crispy.internal.spi.TransactionHandle;
import dev.crispy.internal.spring.bean.transaction.TransactionManagers;
import dev.crispy.internal.spring.bean.transaction.TransactionalMethods;
import dev.crispy.internal.spring.rules.CallStack.Line;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the calls to some beans that are made inside a transaction of the application, although they cannot be rolled back. */
final class CallsInTransactions implements Rule {
    private final TransactionManagers managers;
    private final TestScope test;
    private final Predicate<String> isExcepted;
    private final List<CallWatch> watches;
    private final Map<String, Finding> findings = new LinkedHashMap<>();
    private volatile boolean hasCalls;
    private volatile boolean hasMissedATransaction;

    CallsInTransactions(
            Set<SpyHandle> beans, TransactionManagers managers, TestScope test, Predicate<String> isExcepted) {
        this.managers = managers;
        this.test = test;
        this.isExcepted = isExcepted;
        this.watches = beans.stream()
                .map(bean -> new CallWatch(bean, test, this::note))
                .toList();
    }

    @Override
    public String name() {
        return "outside-transactions";
    }

    @Override
    public synchronized List<Finding> findings() {
        return List.copyOf(findings.values());
    }

    @Override
    public Optional<String> obstacle() {
        Optional<String> inManagers = hasCalls ? managers.obstacleInManagers() : Optional.empty();
        if (inManagers.isEmpty() && hasMissedATransaction) {
            return Optional.of(
                    "a call ran in a transaction whose manager is no bean, or has synchronization switched off.");
        }
        return inManagers.or(() ->
                watches.stream().flatMap(watch -> watch.obstacle().stream()).findFirst());
    }

    private void note(ReceivedMessage call) {
        hasCalls = true;
        TransactionHandle transaction = managers.current();
        if (transaction == null) {
            return;
        }
        if (!transaction.isObserved()) {
            hasMissedATransaction = true;
            return;
        }
        CallStack stack = CallStack.ofThisThread(test);
        String beginner = beginnerOf(transaction, stack);
        if (beginner == null
                || Stream.concat(stack.methods(), Stream.of(beginner)).anyMatch(isExcepted)) {
            return;
        }
        // A bean that is spied on in place has its own method on the stack already.
        List<Line> callers = stack.lines().stream()
                .dropWhile(line -> line.runs(call) && line.owner().isInstance(call.receiver()))
                .toList();
        String line = callers.isEmpty() ? "" : callers.get(0).toString();
        String method = callers.stream()
                .filter(each -> !each.isOfTest())
                .map(Line::method)
                .findFirst()
                .orElse(beginner);
        Finding finding = new Finding(
                name(),
                call.spyName() + "." + call.methodName() + line,
                "a call that cannot be rolled back ran inside the transaction of " + beginner + ".\n  " + call.spyName()
                        + "." + call + line,
                method,
                "Publish an event, and make the call in a @TransactionalEventListener, which runs after the commit.");
        synchronized (this) {
            findings.putIfAbsent(finding.place(), finding);
        }
    }

    /** The method of the application that began the transaction, or would have if the test had not; null if it is only the test's. */
    private static @Nullable String beginnerOf(TransactionHandle transaction, CallStack stack) {
        boolean isTheTests = TransactionalMethods.isInTheTestsTransaction();
        if (!isTheTests && !transaction.name().isEmpty()) {
            return transaction.name();
        }
        List<Line> templates = Stream.concat(stack.lines().stream(), stack.outsideTheRequest().stream())
                .filter(Line::opensTransaction)
                .toList();
        String beginner = templates.stream()
                .filter(line -> !line.isOfTest())
                .map(Line::method)
                .reduce((inner, outer) -> outer)
                .orElseGet(TransactionalMethods::beginner);
        if (beginner != null || isTheTests || !templates.isEmpty()) {
            return beginner;
        }
        // Some code has asked the manager directly, as a message listener's container does.
        return stack.methods().reduce((inner, outer) -> outer).orElse(null);
    }
}
