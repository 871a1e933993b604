package dev.crispy.internal.query;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.match.Selection;
import dev.crispy.internal.call.spy.MethodNames;
import dev.crispy.internal.call.spy.Recording;
import dev.crispy.internal.call.spy.Settings;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.jvm.type.Require;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.TypeView;
import dev.crispy.internal.source.DoubleFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * The path from a spy to the selected calls. In {@code user.address().city()}, {@code address()} is a link and
 * {@code city()} is the last call.
 *
 * @param links the calls of a chain that lead to the last one's receiver; none for a single call
 */
record CallChain(SpyTarget root, List<Link> links, Selection last) {
    /** A call in a chain, and the type of the object that it hands on. */
    record Link(Selection call, TypeView result) {}

    static CallChain toAnyMethod(SpyTarget root) {
        root.recording();
        return new CallChain(
                root,
                List.of(),
                Selection.anyOf(root.methods().stream()
                        .filter(method -> !method.isObjectMethod())
                        .toList()));
    }

    /** Parses a method name, or several with dots between. A refusal starts with "Cannot {@code verb}". */
    static CallChain byName(SpyTarget root, String path, String verb) {
        Settings settings = root.recording().settings();
        String[] names = Require.notNull(path, "a method name").split("\\.", -1);
        List<Link> links = new ArrayList<>();
        SpyTarget target = root;
        for (int i = 0; ; i++) {
            List<Signature> overloads = MethodNames.require(target, names[i], verb);
            MethodNames.requireVisible(target, settings, overloads, verb);
            if (i == names.length - 1) {
                return new CallChain(root, List.copyOf(links), Selection.named(names[i], overloads));
            }
            links.add(link(
                    target.type(), Selection.named(names[i], overloads), verb + " the chain " + ValueText.of(path)));
            target = SpyViews.describe(links.get(i).result());
        }
    }

    static Link link(TypeView receiver, Selection call, String attempt) {
        Signature method = call.reachable().get(0);
        TypeView result = method.resultType(receiver);
        String start = "Cannot " + attempt + ": ";
        if (call.reachable().stream()
                .anyMatch(other -> other.resultType(receiver).raw() != result.raw())) {
            throw new CrispyException(start + "the overloads of " + method.name()
                    + " return different types. Write the chain as a lambda, with when(...).");
        }
        if (DoubleFactory.obstacle(result.raw()) != null) {
            throw new CrispyException(start + method + " returns " + ValueText.nameOf(result.raw())
                    + ", of which there can be no double. End the chain there.");
        }
        return new Link(call, result);
    }

    CallChain endingIn(Selection narrowed) {
        return new CallChain(root, links, narrowed);
    }

    /** The name of whatever receives the last call, such as {@code user.address()}. */
    String receiverName() {
        return receiverNameFrom(root.recording().name());
    }

    /** As {@link #receiverName}, for a failure. It is worked out only then, since it depends on all spies of the test. */
    Supplier<String> distinctReceiverName() {
        Recording recording = root.recording();
        return () -> receiverNameFrom(recording.distinctName());
    }

    private String receiverNameFrom(String spy) {
        String name = spy;
        for (Link link : links) {
            name = link.call().describe(name);
        }
        return name;
    }

    /** A target of the type that receives the last call. Use it only for questions about that type. */
    SpyTarget lastType() {
        return links.isEmpty()
                ? root
                : SpyViews.describe(links.get(links.size() - 1).result());
    }
}
