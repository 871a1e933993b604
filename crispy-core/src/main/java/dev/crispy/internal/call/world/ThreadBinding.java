package dev.crispy.internal.call.world;

import org.jspecify.annotations.Nullable;

/**
 * The worlds that one thread is working for. They form a stack, because in JUnit's fork-join pool a waiting thread may
 * run other tests.
 */
public final class ThreadBinding {
    private static final ThreadLocal<ThreadBinding> OF_THREAD = new InheritableThreadLocal<>() {
        @Override
        protected ThreadBinding initialValue() {
            return new ThreadBinding(null);
        }

        @Override
        protected ThreadBinding childValue(ThreadBinding creator) {
            return new ThreadBinding(creator.innermost == null ? null : creator.innermost.world);
        }
    };

    private record Binding(TestWorld world, @Nullable Binding outer) {}

    private @Nullable Binding innermost;
    private @Nullable TestWorld ofCreator;

    /** The application context that is making a bean on this thread. */
    public @Nullable World creatingContext;

    private ThreadBinding(@Nullable TestWorld ofCreator) {
        this.ofCreator = ofCreator;
    }

    public static ThreadBinding ofThisThread() {
        return OF_THREAD.get();
    }

    public @Nullable TestWorld world() {
        if (ofCreator != null) {
            // Only JUnit's timeout threads inherit their creator's test. Any other new thread may belong to a pool that
            // serves all tests.
            boolean isTimeoutThread = Thread.currentThread().getName().startsWith("junit-timeout-thread-");
            innermost = isTimeoutThread ? new Binding(ofCreator, null) : null;
            ofCreator = null;
        }
        while (innermost != null && innermost.world.isClosed()) {
            innermost = innermost.outer;
        }
        return innermost == null ? null : innermost.world;
    }

    /** Binds this thread to the world until the world is closed. */
    public void bind(TestWorld world) {
        if (world() != world) {
            push(world);
        }
    }

    /** Binds this thread to the world until {@link #pop}. */
    public void push(TestWorld world) {
        world();
        innermost = new Binding(world, innermost);
    }

    public void pop(TestWorld world) {
        if (world() == world && innermost != null) {
            innermost = innermost.outer;
        }
    }
}
