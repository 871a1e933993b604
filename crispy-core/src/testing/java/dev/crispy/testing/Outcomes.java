package dev.crispy.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.crispy.api.CrispyException;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Spy;
import java.util.List;
import org.opentest4j.AssertionFailedError;

/** Reads what Crispy says. */
public final class Outcomes {
    private Outcomes() {}

    /** The message of the CrispyException that the code must throw. */
    public static String refusalOf(Runnable code) {
        return messageOf(CrispyException.class, code);
    }

    /** The message of the failed check, with each location cut down to its class and method. */
    public static String failureOf(Runnable code) {
        return tidy(messageOf(AssertionFailedError.class, code));
    }

    public static String tidy(String message) {
        return message.replaceAll(
                "at [a-z.]+([\\w$]+)\\.(?:lambda\\$)?([a-zA-Z<>]+)[$\\d]*\\(\\w+\\.java:\\d+\\)", "at $1.$2");
    }

    public static List<String> namesOf(Spy<?> spy) {
        return spy.receivedMessages().stream().map(ReceivedMessage::methodName).toList();
    }

    private static String messageOf(Class<? extends Throwable> type, Runnable code) {
        Throwable thrown = catchThrowable(code::run);
        assertThat(thrown).isInstanceOf(type);
        return thrown.getMessage();
    }
}
