package dev.crispy.internal.query;

import dev.crispy.api.InstanceSpy;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.jvm.type.Require;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The spy of all instances of a type. */
final class InstanceSpyView<T> extends SpyView<T> implements InstanceSpy<T> {
    InstanceSpyView(SpyTarget target) {
        super(target);
    }

    @Override
    public boolean receivedWithReceiver(T receiver, String method, @Nullable Object @Nullable ... arguments) {
        return countReceivedWithReceiver(receiver, method, arguments) > 0;
    }

    @Override
    public boolean receivedOnceWithReceiver(T receiver, String method, @Nullable Object @Nullable ... arguments) {
        return countReceivedWithReceiver(receiver, method, arguments) == 1;
    }

    @Override
    public int countReceivedWithReceiver(T receiver, String method, @Nullable Object @Nullable ... arguments) {
        int count = count(Require.notNull(receiver, "the receiver"), method, arguments, /* needsAll= */ true);
        stop();
        return count;
    }

    @Override
    public List<ReceivedMessage> receivedMessagesWithReceiver() {
        List<ReceivedMessage> messages = receivedMessages();
        stop();
        return messages;
    }
}
