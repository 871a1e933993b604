package dev.crispy.internal.query;

import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.call.world.World;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;

/** All that is installed for one stub or expectation: a stub for each link, and something on each spy at the end. */
final class StubbedChain {
    final CallChain chain;
    final World owner;

    /** Among the stubs of a spy, those of a later chain win, whenever they are installed. */
    final long age;

    private final Function<SpyTarget, Runnable> atEnd;
    private final Queue<Runnable> removals = new ConcurrentLinkedQueue<>();

    /** The function installs what the chain is for, and returns what takes that out again. */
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
