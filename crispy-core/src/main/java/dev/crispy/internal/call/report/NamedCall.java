package dev.crispy.internal.call.report;

import dev.crispy.internal.call.log.Call;
import java.util.List;
import java.util.stream.Collectors;

/** A call in a list of the calls to several spies. */
public record NamedCall(String spy, Call call) {
    /** Says that no check has covered these calls. */
    public static AssertionError unexpected(List<String> spies, List<NamedCall> calls) {
        CallPrinter printer = new CallPrinter();
        return Failures.of(
                "Expected no other calls to " + String.join(", ", spies) + ", but there "
                        + (calls.size() == 1 ? "was 1." : "were " + calls.size() + ".")
                        + CallPrinter.list("Calls that no check has covered", calls, each -> each.withCaller(printer)),
                "",
                calls.stream().limit(50).map(NamedCall::toString).collect(Collectors.joining("\n")),
                printer);
    }

    String withCaller(CallPrinter printer) {
        return spy + "." + printer.withCaller(call);
    }

    @Override
    public String toString() {
        return spy + "." + call;
    }
}
