package dev.crispy.internal.jvm.weave;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.jvm.agent.BootstrapClasses;
import dev.crispy.internal.jvm.agent.Retransformer;
import dev.crispy.internal.jvm.bytecode.ClassFiles;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Weaves loaded classes. They stay woven for the rest of the JVM's life. */
public final class Weaver {
    static final String BRIDGE = BootstrapClasses.nameFor("Calls");

    private static boolean isInstalled;

    private Weaver() {}

    /** Gets the agent, and connects woven code to the listener. */
    public static synchronized void install(CallListener listener) {
        if (isInstalled) {
            return;
        }
        Warmup.begin();
        String link = ClassFiles.internalName(BridgeLink.class);
        try {
            BootstrapClasses.define(Bridge.class, BRIDGE);
            // A hidden class, so that its frames appear neither in stack traces nor in Mockito's locations.
            MethodHandles.lookup()
                    .defineHiddenClass(
                            BootstrapClasses.copyOf(
                                    BridgeLink.class,
                                    Map.of(ClassFiles.internalName(Bridge.class), BRIDGE, link, link.concat("Copy"))),
                            true)
                    .lookupClass()
                    .getDeclaredMethod("connect", CallListener.class)
                    .invoke(null, listener);
        } catch (ReflectiveOperationException | LinkageError e) {
            throw BootstrapClasses.refusal(e);
        }
        // Run the rewriter once to load its classes, which the transformer must not have to load.
        AdviceRewriter rewriter = new AdviceRewriter();
        rewriter.rewriteOf(null, "", new byte[0], false);
        Retransformer.add(rewriter);
        isInstalled = true;
    }

    public static boolean isWoven(Class<?> type, MemberKind part) {
        WovenClass woven = WovenClass.find(type.getClassLoader(), ClassFiles.internalName(type));
        return woven != null && woven.done.contains(part);
    }

    /** As {@link #isWoven}, but also true while the class is still being loaded or retransformed. */
    public static boolean isWanted(Class<?> type, MemberKind part) {
        WovenClass woven = WovenClass.find(type.getClassLoader(), ClassFiles.internalName(type));
        return woven != null && woven.wanted.contains(part);
    }

    /** Weaves the given part of each class, all in one pause of the JVM. */
    public static synchronized List<WovenClass> weave(Map<Class<?>, Set<MemberKind>> plan) {
        List<WovenClass> all = new ArrayList<>();
        List<Class<?>> due = new ArrayList<>();
        for (Map.Entry<Class<?>, Set<MemberKind>> entry : plan.entrySet()) {
            WovenClass woven = WovenClass.of(entry.getKey());
            all.add(woven);
            woven.wanted.addAll(entry.getValue());
            if (!woven.done.containsAll(entry.getValue())) {
                due.add(entry.getKey());
            }
        }
        try {
            Retransformer.retransform(due);
        } catch (CrispyException failure) {
            for (WovenClass woven : all) {
                woven.wanted.removeIf(part -> !woven.done.contains(part)
                        && plan.getOrDefault(woven.type(), Set.of()).contains(part));
            }
            throw failure;
        }
        for (Class<?> type : due) {
            WovenClass.of(type).done.addAll(WovenClass.of(type).wanted);
        }
        return all;
    }
}
