package dev.crispy.internal.source;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.jvm.weave.MemberKind;
import dev.crispy.internal.jvm.weave.Weaver;
import dev.crispy.internal.jvm.weave.WovenClass;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Weaves this class once, to check that weaving works. That also loads and links everything that woven code runs before
 * it enters the guard. Doing so later would load classes, which uses JDK collections that may be woven by then.
 */
final class WeavingSelfTest implements InvocationHandler {
    private WeavingSelfTest() {}

    static void check() {
        WeavingSelfTest probe = new WeavingSelfTest();
        List<WovenClass> woven = Weaver.weave(Map.of(WeavingSelfTest.class, Set.of(MemberKind.INSTANCE_METHODS)));
        CallRedirects.toHandler(probe, woven, new WeavingSelfTest());
        boolean isWoven = probe.isWoven();
        CallRedirects.end(probe);
        if (!isWoven) {
            throw new CrispyException(
                    "Cannot spy in place: this JVM accepted a woven class but runs the old code. Remove other agents that replace classes.");
        }
    }

    boolean isWoven() {
        return false;
    }

    @Override
    public Object invoke(Object receiver, Method method, Object @Nullable [] arguments) {
        return true;
    }
}
