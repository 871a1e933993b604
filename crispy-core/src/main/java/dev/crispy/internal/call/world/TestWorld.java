package dev.crispy.internal.call.world;

import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.log.CallLog;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** The world of one node of the test tree: a class, an invocation of a class, a template or a test. */
public final class TestWorld extends World {
    /** What the node stands for. */
    public enum Level {
        CLASS,
        METHOD
    }

    /** A place among the world's calls. A reset starts their numbers anew, and so ends its meaning. */
    private record Moment(int resets, int sequence) {}

    private final Level level;
    private volatile @Nullable TestWorld parent;
    private volatile Class<?> testClass;
    private volatile @Nullable Method testMethod;
    private volatile boolean isTest;
    private volatile boolean isAwaitingInstance;
    private volatile boolean isEndedByListener;
    private volatile boolean isInTestMethod;
    private volatile @Nullable Moment endOfSetUp;
    private volatile @Nullable Moment failure;

    /** The framework's name for the node; null if no hook has told it yet. */
    volatile @Nullable String id;

    TestWorld(Level level, @Nullable TestWorld parent, Class<?> testClass) {
        this.level = level;
        this.parent = parent;
        this.testClass = testClass;
        // One invocation of a parameterized class has no test instance of its own.
        this.isAwaitingInstance = level == Level.CLASS && (parent == null || parent.testClass != testClass);
    }

    public Level level() {
        return level;
    }

    public Class<?> testClass() {
        return testClass;
    }

    @Override
    public @Nullable TestWorld parent() {
        return parent;
    }

    @Override
    public boolean isTest() {
        return isTest;
    }

    @Override
    public boolean covers(World other) {
        for (World each = other; each != null; each = each.parent()) {
            if (each == this) {
                return true;
            }
        }
        return false;
    }

    /** Whether a test instance that is made now is this node's. */
    public boolean isAwaitingInstance() {
        return isAwaitingInstance;
    }

    /** Notes that the node's test instance is about to be created. A method's node thereby becomes a test. */
    public void awaitInstance() {
        isTest = level == Level.METHOD;
        isAwaitingInstance = true;
    }

    /** Notes that the test or the class is about to run. The method is null for a class. */
    public void begin(@Nullable Method method) {
        testMethod = method;
        isTest = method != null;
        isAwaitingInstance = false;
    }

    /** Notes that the set-up is over, and the test method itself is about to run. */
    public void enterTestMethod() {
        endOfSetUp = new Moment(resets(), latestSequence());
        isInTestMethod = true;
        logs().forEach(CallLog::beginSection);
    }

    /** Notes that the clean-up is about to begin. Calling it again does no harm. */
    public void leaveTestMethod(boolean hasFailed) {
        isInTestMethod = false;
        if (hasFailed && failure == null) {
            failure = new Moment(resets(), latestSequence());
        }
    }

    public boolean isInTestMethod() {
        return isInTestMethod;
    }

    public boolean isOfSetUp(Call call) {
        Moment end = endOfSetUp;
        return end != null && end.resets == resets() && call.sequence() <= end.sequence;
    }

    public boolean isAfterFailure(Call call) {
        Moment moment = failure;
        return moment != null && (moment.resets != resets() || call.sequence() > moment.sequence);
    }

    /**
     * True if Spring's listener ends this world. It does so after the test's transaction, which the JUnit extension
     * cannot.
     */
    public boolean isEndedByListener() {
        return isEndedByListener;
    }

    public void leaveEndToListener() {
        isEndedByListener = true;
    }

    @Override
    public void close() {
        TestTree.remove(this);
        super.close();
    }

    public @Nullable Method testMethod() {
        return testMethod;
    }

    void moveUnder(@Nullable TestWorld newParent, Class<?> newTestClass) {
        parent = newParent;
        testClass = newTestClass;
    }
}
