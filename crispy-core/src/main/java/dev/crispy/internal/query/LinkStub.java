package dev.crispy.internal.query;

import dev.crispy.internal.base.equality.ArgumentView;
import dev.crispy.internal.base.value.Identity;
import dev.crispy.internal.base.value.Shape;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.match.Selection;
import dev.crispy.internal.call.spy.Recording;
import dev.crispy.internal.call.spy.Settings;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.call.spy.SpyTargets;
import dev.crispy.internal.call.stub.Replies;
import dev.crispy.internal.call.stub.StubRule;
import dev.crispy.internal.call.stub.StubbedCall;
import dev.crispy.internal.call.world.World;
import dev.crispy.internal.source.DoubleTarget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The stub for one link of a chain, such as {@code address()} in {@code user.address().city()}. It returns a double,
 * and a different one for different arguments. Every stubbed chain whose link matches a call continues on the double
 * that the call returned. Chains therefore keep each other's stubs, and each counts only its own calls.
 */
final class LinkStub {
    /** A double that a link leads to. */
    private static final class Branch {
        final Object result;
        final World owner;

        /** The first call that led here; null before there was one. */
        @Nullable
        Call origin;

        Branch(Object result, World owner) {
            this.result = result;
            this.owner = owner;
        }
    }

    private final StubbedChain stubbed;
    private final SpyTarget target;
    private final int depth;
    private final Selection selection;
    private final StubRule rule;

    /** The spied object that the test has stubbed just these calls to return; null if there is none. */
    private final @Nullable Object given;

    private final Branch first;
    private final Set<Branch> branches = new LinkedHashSet<>();
    private final Map<Object, Branch> byArguments = new HashMap<>();

    LinkStub(StubbedChain stubbed, SpyTarget target, int depth) {
        this.stubbed = stubbed;
        this.target = target;
        this.depth = depth;
        this.selection = stubbed.chain.links().get(depth).call();
        this.rule = new StubRule(stubbed.owner, selection, stubbed.age);
        Recording recording = target.findRecording();
        Object alike = recording == null ? null : resultOfAlike(recording, selection);
        this.given = alike instanceof LinkStub link ? link.given : alike;
        this.first = alike instanceof LinkStub link
                ? link.first
                : given != null ? new Branch(given, stubbed.owner) : newBranch();
    }

    /** The spied objects that the stubs in force lead such calls to. */
    static Stream<Object> resultsOf(Recording recording, Selection calls) {
        Object alike = resultOfAlike(recording, calls);
        synchronized (LinkStub.class) {
            List<Object> results = branchesFor(calls, recording.target(), recording.world())
                    .map(branch -> branch.result)
                    .toList();
            return Stream.concat(
                    Stream.ofNullable(alike instanceof LinkStub link ? link.first.result : alike), results.stream());
        }
    }

    /** Installs the stub, and returns the action that removes it. */
    Runnable install() {
        rule.append(List.of(Replies.always(call -> branchFor(call).result)), "");
        rule.linkTo(this);
        rule.removedBy(() -> target.stubs().remove(rule));
        synchronized (LinkStub.class) {
            continueOn(first);
            branchesFor(selection, target, stubbed.owner).toList().forEach(this::continueOn);
        }
        target.addStub(rule);
        return rule::remove;
    }

    /**
     * What the newest stub for exactly these calls returns: a {@link LinkStub}, a spied object, or null for anything
     * else.
     */
    private static @Nullable Object resultOfAlike(Recording recording, Selection calls) {
        return recording.stubs().stream()
                .filter(stub -> stub.selection().isLike(calls))
                .findFirst()
                .map(StubRule::link)
                .filter(result -> result instanceof LinkStub || SpyTargets.of(result) != null)
                .orElse(null);
    }

    private static Stream<Branch> branchesFor(Selection calls, SpyTarget target, World world) {
        return linksOf(target, world)
                .flatMap(link -> link.branches.stream())
                .distinct()
                .filter(branch -> !branch.owner.isClosed() && branch.origin != null && calls.matches(branch.origin));
    }

    /** The link stubs on the target that apply in the world, oldest first. */
    private static Stream<LinkStub> linksOf(SpyTarget target, World world) {
        return Arrays.stream(target.stubs().all())
                .filter(stub -> stub.owner().covers(world))
                .map(StubRule::link)
                .filter(LinkStub.class::isInstance)
                .map(LinkStub.class::cast);
    }

    private Branch branchFor(StubbedCall stubbedCall) {
        if (given != null) {
            return first;
        }
        Call call = (Call) stubbedCall.message();
        List<LinkStub> matching = linksOf(target, stubbedCall.world())
                .filter(link -> link == this || (link.given == null && link.selection.matches(call)))
                .toList();
        // If a link without matchers matches, all its calls have equal arguments and share its first double.
        LinkStub plain = matching.stream().filter(LinkStub::isPlain).findFirst().orElse(null);
        Object key = keyOf(call);
        synchronized (LinkStub.class) {
            Branch branch = matching.stream()
                    .map(link -> link.byArguments.get(key))
                    .filter(known -> known != null && !known.owner.isClosed())
                    .findFirst()
                    .orElseGet(() -> plain != null ? plain.first : first.origin == null ? first : newBranch());
            branch.origin = branch.origin == null ? call : branch.origin;
            for (LinkStub link : matching) {
                link.continueOn(branch);
                if (plain == null) {
                    link.byArguments.put(key, branch);
                }
                if (link != this && !stubbedCall.isCausedByCrispy()) {
                    link.selection.capture(call);
                }
            }
            return branch;
        }
    }

    private boolean isPlain() {
        return selection.arguments() != null && !selection.arguments().hasMatchers();
    }

    /**
     * A key for the call's arguments. Only leaf values are compared by {@code equals}, because an entity's
     * {@code equals} may trigger lazy loading or recurse for ever.
     */
    private static Object keyOf(Call call) {
        List<@Nullable Object> key = new ArrayList<>(List.of(call.signature()));
        call.arguments(ArgumentView.IDENTITY)
                .forEach(each ->
                        key.add(each == null || Shape.of(each).kind() == Shape.Kind.LEAF ? each : new Identity(each)));
        return key;
    }

    private void continueOn(Branch branch) {
        if (branches.add(branch)) {
            stubbed.continueOn(Objects.requireNonNull(SpyTargets.of(branch.result)), depth + 1);
        }
    }

    private Branch newBranch() {
        DoubleTarget next = SpyViews.describe(stubbed.chain.links().get(depth).result());
        Recording recording = target.findRecording();
        String name = selection.describe(recording == null ? target.nameUnder(Settings.DEFAULT) : recording.name());
        Settings settings = next.baseSettings().named(name);
        return new Branch(
                next.create(recording == null ? settings : recording.passedOn(settings), stubbed.owner), stubbed.owner);
    }
}
