package dev.crispy.internal.jvm.agent;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.guard.CopyOnWriteArray;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.bytecode.ClassFiles;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Registers Crispy's one class file transformer, and asks the JVM to pass loaded classes through it. */
public final class Retransformer {
    private static final CopyOnWriteArray<ClassRewriter> REWRITERS = new CopyOnWriteArray<>(new ClassRewriter[0]);

    private static volatile @Nullable Transformer transformer;

    private Retransformer() {}

    /** Adds a rewriter. Throws with the {@code -javaagent} flag to add if there is no agent. */
    public static synchronized void add(ClassRewriter rewriter) {
        Instrumentation agent = Agent.instrumentation();
        // Call it once to load its classes, which the transformer must not have to load.
        boolean unused = rewriter.watchesLoading("");
        REWRITERS.add(rewriter);
        if (transformer == null) {
            register(new Transformer(agent, REWRITERS));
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

    /** Retransforms the classes together, which pauses the JVM only once. */
    public static synchronized void retransform(List<Class<?>> types) {
        if (types.isEmpty()) {
            return;
        }
        Transformer.Request request = new Transformer.Request();
        for (Class<?> type : types) {
            request.names.put(type, new ParameterNames(type));
        }
        try {
            Transformer.REQUEST.set(request);
            Objects.requireNonNull(transformer).agent.retransformClasses(types.toArray(new Class<?>[0]));
        } catch (InternalError e) {
            if (!String.valueOf(e.getMessage()).endsWith("invalid class")) {
                throw cannotWeave(types.get(0).getName(), e);
            }
            // The JVM rejects the whole batch if one class's static initializer has failed. No code of that class will
            // ever run, so split the batch until it is left out.
            if (types.size() > 1) {
                retransform(types.subList(0, types.size() / 2));
                retransform(types.subList(types.size() / 2, types.size()));
            }
        } catch (UnmodifiableClassException | RuntimeException | LinkageError e) {
            throw cannotWeave(types.get(0).getName(), e);
        } finally {
            Transformer.REQUEST.remove();
        }
        if (request.failure != null) {
            throw request.failure;
        }
    }

    /** Loads the code that rewrites a class, and throws the result away. */
    public static void rehearse(ClassRewriter.Rewrite rewrite, Class<?> sample) throws ReflectiveOperationException {
        PrivateAccess.key();
        Transformer.apply(ClassFiles.own(sample), List.of(rewrite), new ParameterNames(sample));
    }

    /**
     * Registers the transformer again, so that it runs after Mockito's. The transformer that runs last writes the
     * outermost advice; if that were Mockito's, a mock would answer before Crispy had seen the call. The new
     * transformer is added before the old one is removed, so that no class loads unseen in between.
     */
    static void moveToTheEnd(Transformer overtaken) {
        synchronized (REWRITERS) {
            if (transformer == overtaken) {
                register(new Transformer(Objects.requireNonNullElse(Agent.present(), overtaken.agent), REWRITERS));
                overtaken.agent.removeTransformer(overtaken);
            }
        }
    }

    static CrispyException cannotWeave(String name, Throwable cause) {
        return new CrispyException(
                "Cannot weave " + name + ": " + ValueText.of(cause)
                        + ". Its calls would be missed, so use spyAround or doubleOf with one of its interfaces.",
                cause);
    }

    private static void register(Transformer next) {
        transformer = next;
        next.agent.addTransformer(next, true);
    }
}
