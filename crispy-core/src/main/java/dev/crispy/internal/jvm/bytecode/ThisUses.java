package dev.crispy.internal.jvm.bytecode;

import dev.crispy.internal.base.kotlin.Kotlin;
import dev.crispy.internal.base.value.ClassOrigins;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/** What the code of one class does with its own {@code this}, and which members it reaches through other references. */
public final class ThisUses {
    private static final ClassValue<Optional<ThisUses>> OF_CLASS = new ClassValue<>() {
        @Override
        protected Optional<ThisUses> computeValue(Class<?> type) {
            return Optional.ofNullable(ClassFiles.of(type)).map(ThisUses::new);
        }
    };

    /** A call in the source: the calling method, its line or 0, and the name of the method called. */
    public record Site(String method, int line, String callee) {}

    public final Set<Site> callsOnThis = new HashSet<>();
    public final Set<Site> callsOnOthers = new HashSet<>();

    /** The names of the methods that it calls on {@code this}, or refers to as {@code this::name}. */
    public final Set<String> calledOnThis = new HashSet<>();

    /**
     * The methods that the source calls on {@code this}, and on the enclosing instance, each as its name and descriptor. A
     * bridge's call is not in the source, and an override's {@code super} call is no call of its own.
     */
    final Set<String> writtenOnThis = new HashSet<>();

    final Set<String> writtenOnOuter = new HashSet<>();

    public final Set<String> returningThis = new HashSet<>();

    /** Instance fields and methods, as {@code owner.name} with the internal name of the owner. */
    public final Set<String> membersOfOthers = new HashSet<>();

    private final Set<String> innerClasses = new HashSet<>();
    private final Set<String> handingOut = new HashSet<>();
    private final Set<String> capturing = new HashSet<>();
    private boolean exposesThis;

    private ThisUses(byte[] bytes) {
        ClassFiles.reader(bytes)
                .accept(
                        new ClassVisitor(Opcodes.ASM9) {
                            private String self = "";

                            @Override
                            public void visit(
                                    int version,
                                    int access,
                                    String name,
                                    @Nullable String generic,
                                    @Nullable String parent,
                                    String @Nullable [] interfaces) {
                                self = name;
                            }

                            @Override
                            public void visitInnerClass(
                                    String name, @Nullable String outer, @Nullable String simpleName, int access) {
                                if (name.startsWith(self + "$")) {
                                    innerClasses.add(name);
                                }
                            }

                            @Override
                            public MethodVisitor visitMethod(
                                    int access,
                                    String name,
                                    String descriptor,
                                    @Nullable String generic,
                                    String @Nullable [] thrown) {
                                exposesThis |= (access & (Opcodes.ACC_SYNCHRONIZED | Opcodes.ACC_STATIC))
                                        == Opcodes.ACC_SYNCHRONIZED;
                                return new ThisTracker(
                                        ThisUses.this,
                                        name,
                                        (access & Opcodes.ACC_BRIDGE) != 0,
                                        (access & Opcodes.ACC_STATIC) == 0
                                                || name.startsWith("access$")
                                                || name.endsWith("$suspendImpl"));
                            }
                        },
                        ClassReader.SKIP_FRAMES);
    }

    /**
     * Analyses the class. Empty if it has no class file, or is a Kotlin class: Kotlin passes {@code this} to static
     * helpers, which would make the analysis wrong.
     */
    public static Optional<ThisUses> of(Class<?> type) {
        return Kotlin.hasCompiled(type) ? Optional.empty() : OF_CLASS.get(type);
    }

    /**
     * True if every call at that site has {@code this} as its receiver. Unlike {@link #of}, this works for Kotlin too.
     */
    public static boolean isCertainlyOnThis(Class<?> type, Site site) {
        return OF_CLASS.get(type)
                .filter(uses -> uses.callsOnThis.contains(site) && !uses.callsOnOthers.contains(site))
                .isPresent();
    }

    /** The names of all that the code of a class, and of the classes inside it, calls on {@code this}; empty if that cannot be read. */
    public static Optional<Set<String>> namesCalledOnThisIn(Class<?> type) {
        ThisUses own = of(type).orElse(null);
        if (own == null) {
            return Optional.empty();
        }
        return own.innerClassesIn(type.getClassLoader())
                .map(inner -> Stream.concat(Stream.of(own), inner.stream())
                        .flatMap(uses -> uses.calledOnThis.stream())
                        .collect(Collectors.toSet()));
    }

    /** The methods that the class and its inner classes call on an instance's own {@code this}, as {@link ClassFiles#keyOf} names them. */
    public static Set<String> selfCallsIn(Class<?> type) {
        Set<String> methods = new HashSet<>();
        OF_CLASS.get(type).ifPresent(own -> {
            methods.addAll(own.writtenOnThis);
            own.innerClassesIn(type.getClassLoader())
                    .orElse(List.of())
                    .forEach(inner -> methods.addAll(inner.writtenOnOuter));
        });
        return methods;
    }

    /** At any depth; empty if one of them cannot be read. */
    private Optional<List<ThisUses>> innerClassesIn(@Nullable ClassLoader loader) {
        List<String> names = new ArrayList<>(innerClasses);
        List<ThisUses> all = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            byte[] bytes = ClassFiles.of(loader, names.get(i));
            if (bytes == null) {
                return Optional.empty();
            }
            all.add(new ThisUses(bytes));
            all.get(i).innerClasses.stream()
                    .filter(name -> !names.contains(name))
                    .forEach(names::add);
        }
        return Optional.of(all);
    }

    /**
     * The first of the named methods that lets {@code this} escape, directly or through the methods that it calls on
     * {@code this}. Methods are matched by name, so overloads count as one.
     */
    public static Optional<String> methodGivingItAway(List<Class<?>> classes, List<String> methods) {
        return methods.stream()
                .filter(method -> leadsTo(uses -> uses.handingOut, classes, method))
                .findFirst();
    }

    /** As {@link #methodGivingItAway}, for a lambda or a method reference that captures {@code this}. */
    public static Optional<String> methodCapturingIt(List<Class<?>> classes, List<String> methods) {
        return methods.stream()
                .filter(method -> leadsTo(uses -> uses.capturing, classes, method))
                .findFirst();
    }

    /** Whether the class uses one of these members, each written as {@code owner.name}, on another object than itself. */
    public static boolean usesOnOthers(Class<?> type, Collection<String> members) {
        return OF_CLASS.get(type)
                .filter(uses -> !Collections.disjoint(uses.membersOfOthers, members))
                .isPresent();
    }

    private static boolean leadsTo(Function<ThisUses, Set<String>> culprits, List<Class<?>> classes, String method) {
        List<ThisUses> all = new ArrayList<>();
        for (Class<?> type : classes) {
            if (!ClassOrigins.isJdk(type)) {
                OF_CLASS.get(type).ifPresent(all::add);
            }
        }
        List<String> reached = new ArrayList<>(List.of(method));
        for (int i = 0; i < reached.size(); i++) {
            for (ThisUses uses : all) {
                if (culprits.apply(uses).contains(reached.get(i))) {
                    return true;
                }
                for (Site site : uses.callsOnThis) {
                    if (site.method.equals(reached.get(i)) && !reached.contains(site.callee)) {
                        reached.add(site.callee);
                    }
                }
            }
        }
        return false;
    }

    /** True if the class passes, stores, compares or locks {@code this} anywhere. */
    public boolean exposesThis() {
        return exposesThis;
    }

    void expose(String method) {
        exposesThis = true;
        handingOut.add(method);
    }

    /**
     * Notes that a lambda or a method reference captures {@code this}, so that whoever gets it can run the object's code. Only
     * a method reference exposes the object, since a lambda's body is analysed as code of this class.
     */
    void capture(String method, boolean isMethodReference) {
        exposesThis |= isMethodReference;
        capturing.add(method);
    }
}
