package dev.crispy.api;

import dev.crispy.internal.base.equality.Equality;
import dev.crispy.internal.base.equality.WrittenArguments;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.value.ValueText;
import java.lang.reflect.Executable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A message that a test wrote down, to compare with logged ones. */
final class WantedMessage implements ReceivedMessage {
    private final String methodName;
    private final WrittenArguments written;

    WantedMessage(String methodName, @Nullable Object @Nullable [] arguments) {
        if (methodName == null) {
            throw new CrispyException("Cannot make a message: the method name is null. Name the method.");
        }
        this.methodName = methodName;
        this.written = new WrittenArguments(arguments);
    }

    @Override
    public String methodName() {
        return methodName;
    }

    @Override
    public List<@Nullable Object> arguments() {
        return written.asList();
    }

    @Override
    public String spyName() {
        throw neverReceived("spyName");
    }

    @Override
    public Optional<ReceivedMessage> parent() {
        throw neverReceived("parent");
    }

    @Override
    public Object receiver() {
        throw neverReceived("receiver");
    }

    @Override
    public Executable method() {
        throw neverReceived("method");
    }

    @Override
    public Optional<Object> block() {
        throw neverReceived("block");
    }

    @Override
    public boolean isFinished() {
        throw neverReceived("isFinished");
    }

    @Override
    public Object result() {
        throw neverReceived("result");
    }

    @Override
    public Optional<Throwable> thrown() {
        throw neverReceived("thrown");
    }

    @Override
    public boolean wasCancelled() {
        throw neverReceived("wasCancelled");
    }

    @Override
    public boolean wasStubbed() {
        throw neverReceived("wasStubbed");
    }

    @Override
    public Optional<Transaction> transaction() {
        throw neverReceived("transaction");
    }

    @Override
    public Thread thread() {
        throw neverReceived("thread");
    }

    @Override
    public Optional<StackTraceElement> caller() {
        throw neverReceived("caller");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return ReentryGuard.call(() -> {
            if (!(other instanceof ReceivedMessage message) || !methodName.equals(message.methodName())) {
                return false;
            }
            return message instanceof WrittenArguments.Received call
                    ? written.match(call)
                    : Equality.same(arguments().toArray(), message.arguments().toArray());
        });
    }

    @Override
    public int hashCode() {
        return ReentryGuard.call(() -> Equality.hash(methodName, arguments()));
    }

    @Override
    public String toString() {
        return ReentryGuard.call(() -> ValueText.call(methodName, arguments()));
    }

    private CrispyException neverReceived(String question) {
        return new CrispyException("Cannot answer " + question + "() for " + this
                + ": ReceivedMessage.of makes a message only for comparing. Ask a message from a spy's log.");
    }
}
