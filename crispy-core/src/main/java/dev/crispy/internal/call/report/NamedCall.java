package dev.crispy.internal.call.report;

import dev.crispy.internal.call.log.Call;
import java.util.List;
import java.util.stream.Collectors;

/** A call in a list of the calls to several spies. */
public record NamedCall(String spy, Call call) {
    /** Says that no check has covered these calls. */
    public static AssertionError unexpected(List<String> spies, List<NamedCall> calls) {
        return Failures.of(
                "Expected no other calls to " + String.join(", ", spies) + ", but there "
                        + (calls.size() == 1 ? "was 1." : "were " + calls.size() + ".")
                        + CallText.list("Calls that no check has covered", calls, NamedCall::withCaller),
                "",
                calls.stream().limit(50).map(NamedCall::toString).collect(Collectors.joining("\n")));
    }

    String withCaller() {
        return spy + "." + CallText.withCaller(call);
    }

    @Override
    public String toString() {
        return spy + "." + call;
    }
}
