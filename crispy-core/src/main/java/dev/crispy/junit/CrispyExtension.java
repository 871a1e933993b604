package dev.crispy.junit;

import dev.crispy.CrispyWorld;
import dev.crispy.internal.report.Ending;
import dev.crispy.internal.world.Scopes;
import dev.crispy.internal.world.World;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestInstanceFactoryContext;
import org.junit.jupiter.api.extension.TestInstancePreConstructCallback;

/**
 * Opens a world for each test. Afterwards it checks the expectations, or shows the calls if the test has failed; then
 * it resets the world and detaches the spies that the test made. A Spring test has all this without the extension.
 *
 * <pre>
 * &#64;ExtendWith(CrispyExtension.class)
 * class CartTests { ... }
 * </pre>
 */
public final class CrispyExtension
        implements TestInstancePreConstructCallback,
                BeforeAllCallback,
                BeforeEachCallback,
                AfterEachCallback,
                AfterAllCallback {
    private static final ExtensionContext.Namespace NAMESPACE =
            ExtensionContext.Namespace.create(CrispyExtension.class);

    /** JUnit calls this. */
    public CrispyExtension() {}

    @Override
    public ExtensionContextScope getTestInstantiationExtensionContextScope(ExtensionContext root) {
        return ExtensionContextScope.TEST_METHOD;
    }

    @Override
    public void preConstructTestInstance(TestInstanceFactoryContext instance, ExtensionContext context) {
        open(context);
    }

    @Override
    public void beforeAll(ExtensionContext context) {
        open(context);
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        open(context);
    }

    @Override
    public void afterEach(ExtensionContext context) {
        end(context);
    }

    @Override
    public void afterAll(ExtensionContext context) {
        end(context);
    }

    private static void open(ExtensionContext context) {
        ExtensionContext.Store store = context.getStore(NAMESPACE);
        OpenWorld open = store.get(context.getUniqueId(), OpenWorld.class);
        if (open != null) {
            Scopes.settle(open.world);
        } else {
            World world = context.getTestMethod().isPresent()
                    ? Scopes.openTest(context.getRequiredTestClass(), CrispyExtension.class)
                    : Scopes.openClass(context.getRequiredTestClass(), CrispyExtension.class);
            store.put(context.getUniqueId(), new OpenWorld(world));
        }
    }

    private static void end(ExtensionContext context) {
        OpenWorld open = context.getStore(NAMESPACE).remove(context.getUniqueId(), OpenWorld.class);
        if (open != null) {
            Ending.of(
                    open.world, context.getExecutionException().orElse(null), CrispyWorld::verify, CrispyWorld::reset);
        }
    }

    /** JUnit closes this for a test that got an instance but never ran, such as a disabled one. */
    @SuppressWarnings("deprecation") // JUnit 5.12 does not yet close an AutoCloseable.
    private record OpenWorld(World world) implements AutoCloseable, ExtensionContext.Store.CloseableResource {
        @Override
        public void close() {
            Scopes.close(world);
        }
    }
}
