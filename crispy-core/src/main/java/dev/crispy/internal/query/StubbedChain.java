package dev.crispy.internal.query;

import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.call.world.World;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;

/**
 * Everything that is installed for one stub or expectation on a chain of calls: a {@link LinkStub} for each link, and
 * the stub or expectation itself on each spy at the end.
 */
final class StubbedChain {
    final CallChain chain;
    final World owner;

    /** Orders this chain's stubs among others. A later chain wins, even if an earlier one installs a stub after it. */
    final long age;

    private final Function<SpyTarget, Runnable> atEnd;
    private final Queue<Runnable> removals = new ConcurrentLinkedQueue<>();

    /** {@code atEnd} installs the stub or expectation on a spy at the end, and returns the action that removes it. */
    StubbedChain(CallChain chain, World owner, long age, Function<SpyTarget, Runnable> atEnd) {
        this.chain = chain;
        this.owner = owner;
        this.age = age;
        this.atEnd = atEnd;
    }

    void install() {
        continueOn(chain.root(), 0);
    }

    /** Installs the chain from that link on. */
    void continueOn(SpyTarget target, int depth) {
        removals.add(depth == chain.links().size() ? atEnd.apply(target) : new LinkStub(this, target, depth).install());
    }

    void remove() {
        for (Runnable each = removals.poll(); each != null; each = removals.poll()) {
            each.run();
        }
    }
}
