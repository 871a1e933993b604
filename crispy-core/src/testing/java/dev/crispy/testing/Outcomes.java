package dev.crispy.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.crispy.api.CrispyException;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Spy;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Logger;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.opentest4j.AssertionFailedError;

/** Reads what Crispy says. */
public final class Outcomes {
    private Outcomes() {}

    /** The message of the CrispyException that the code must throw. */
    public static String refusalOf(ThrowingCallable code) {
        return messageOf(CrispyException.class, code);
    }

    /** The message of the failed check, with each location cut down to its class and method. */
    public static String failureOf(ThrowingCallable code) {
        return tidy(messageOf(AssertionFailedError.class, code));
    }

    /** What Crispy logs while the code runs, which is kept off the console. */
    public static List<String> warningsOf(Runnable code) {
        List<String> warnings = new ArrayList<>();
        Logger logger = Logger.getLogger("dev.crispy");
        logger.setFilter(warning -> !warnings.add(tidy(warning.getMessage())));
        try {
            code.run();
        } finally {
            logger.setFilter(null);
        }
        return warnings;
    }

    public static String errorOutputOf(Runnable run) {
        PrintStream before = System.err;
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        System.setErr(new PrintStream(output, true, StandardCharsets.UTF_8));
        try {
            run.run();
        } finally {
            System.setErr(before);
        }
        return tidy(output.toString(StandardCharsets.UTF_8));
    }

    public static String tidy(String message) {
        return message.replaceAll(
                "at [a-z.]+([\\w$]+)\\.(?:lambda\\$)?([a-zA-Z<>]+)[$\\d]*\\(\\w+\\.java:\\d+\\)", "at $1.$2");
    }

    public static List<String> namesOf(Spy<?> spy) {
        return spy.receivedMessages().stream().map(ReceivedMessage::methodName).toList();
    }

    private static String messageOf(Class<? extends Throwable> type, ThrowingCallable code) {
        Throwable thrown = catchThrowable(code);
        assertThat(thrown).isInstanceOf(type);
        return thrown.getMessage();
    }
}
