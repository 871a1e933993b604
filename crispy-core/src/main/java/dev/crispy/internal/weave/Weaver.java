package dev.crispy.internal.weave;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.log.CallLog;
import dev.crispy.internal.text.ValueText;
import dev.crispy.internal.world.Worlds;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Weaves loaded classes. They stay woven for the rest of the JVM's life. */
public final class Weaver {
    private static @Nullable Instrumentation instrumentation;
    private static volatile @Nullable Transformer transformer;
    private static boolean hasBridge;

    private Weaver() {}

    /** Gets the agent, and connects woven code to the listener. */
    public static synchronized void install(CallListener listener) {
        if (instrumentation != null) {
            return;
        }
        Warmup.begin();
        Instrumentation agent = Agent.instrumentation();
        try {
            if (!hasBridge) {
                Bridges.install(listener);
            }
            hasBridge = true;
        } catch (ReflectiveOperationException | LinkageError e) {
            throw new CrispyException(
                    "Cannot spy in place: this JVM did not let Crispy define its bridge class in java.lang. Use a HotSpot JDK 17 or later.",
                    e);
        }
        // The transformer must not be the one to load the classes that it asks first.
        boolean unused = SubtypeTracker.areFollowed() || FinalField.anyExist();
        Transformer first = new Transformer();
        agent.addTransformer(first, true);
        transformer = first;
        instrumentation = agent;
    }

    public static boolean isWoven(Class<?> type, MemberKind part) {
        WovenClass woven = WovenClass.find(type.getClassLoader(), ClassFiles.internalName(type));
        return woven != null && woven.done.contains(part);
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
            retransform(due);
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

    /**
     * The transformer that was added last writes the outermost advice. If that is Mockito's, a mock answers its calls
     * before Crispy has seen them, so Crispy moves behind any agent that has been at work since.
     */
    public static void stayOutermost() {
        Transformer current = transformer;
        if (current != null && !current.followsMockito && !current.touchedByOthers.isEmpty()) {
            moveToTheEnd(current);
        }
    }

    private static synchronized void moveToTheEnd(Transformer overtaken) {
        if (transformer == overtaken && instrumentation != null) {
            Transformer last = new Transformer();
            instrumentation.removeTransformer(overtaken);
            instrumentation.addTransformer(last, true);
            transformer = last;
            retransform(overtaken.touchedByOthers.stream()
                    .filter(type -> WovenClass.find(type.getClassLoader(), ClassFiles.internalName(type)) != null)
                    .toList());
        }
    }

    /** The loaded classes that the JVM allows to be changed. */
    public static List<Class<?>> loadedClasses() {
        Instrumentation agent = Agent.instrumentation();
        List<Class<?>> classes = new ArrayList<>();
        for (Class<?> type : agent.getAllLoadedClasses()) {
            if (agent.isModifiableClass(type)) {
                classes.add(type);
            }
        }
        return classes;
    }

    static synchronized void retransform(List<Class<?>> types) {
        if (types.isEmpty()) {
            return;
        }
        for (CallLog log : Worlds.allLogs()) {
            log.fixCallers();
        }
        Transformer.Request request = new Transformer.Request();
        for (Class<?> type : types) {
            request.names.put(type, new ParameterNames(type));
        }
        Transformer.REQUEST.set(request);
        try {
            Objects.requireNonNull(instrumentation).retransformClasses(types.toArray(new Class<?>[0]));
        } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError e) {
            throw cannotWeave(types.get(0).getName(), e);
        } finally {
            Transformer.REQUEST.remove();
        }
        if (request.failure != null) {
            throw request.failure;
        }
    }

    static CrispyException cannotWeave(String name, Throwable cause) {
        return new CrispyException(
                "Cannot weave " + name + ": " + ValueText.of(cause)
                        + ". Its calls would be missed, so use spyAround or doubleOf with one of its interfaces.",
                cause);
    }
}
