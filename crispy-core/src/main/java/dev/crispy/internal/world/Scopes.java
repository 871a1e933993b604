package dev.crispy.internal.world;

import dev.crispy.internal.guard.ReentryGuard;

/** Opens and closes worlds for a test framework. The extension and Spring's listener may both serve one test. */
public final class Scopes {
    private Scopes() {}

    public static World openClass(Class<?> testClass, Class<?> opener) {
        return ReentryGuard.call(() -> open(World.Kind.CLASS, testClass, opener));
    }

    public static World openTest(Class<?> testClass, Class<?> opener) {
        return ReentryGuard.call(() -> open(World.Kind.TEST, testClass, opener));
    }

    /** Whether that party has opened the test that this thread is running. */
    public static boolean isTestOpenedBy(Class<?> opener) {
        World own = Worlds.ofThread();
        return own != null && own.isTest() && own.openers.contains(opener);
    }

    /** Gives the world what the test instance made, if the world was opened before the instance. */
    public static void settle(World world) {
        ReentryGuard.run(() -> Owners.settle(world));
    }

    /** Closing twice does no harm. */
    public static void close(World world) {
        ReentryGuard.run(() -> {
            if (!world.isClosed()) {
                // A disabled test has an instance, but Spring opens no world for it.
                Owners.settle(world);
                Worlds.remove(world);
                world.close();
            }
        });
    }

    private static World open(World.Kind kind, Class<?> testClass, Class<?> opener) {
        World own = Worlds.ofThread();
        World world = own != null && own.kind == kind && own.testClass == testClass && !own.openers.contains(opener)
                ? own
                : Worlds.open(kind, testClass);
        world.openers.add(opener);
        Owners.settle(world);
        return world;
    }
}
