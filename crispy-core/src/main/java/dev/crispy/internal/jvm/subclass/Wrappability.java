package dev.crispy.internal.jvm.subclass;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.bytecode.ClassFiles;
import dev.crispy.internal.jvm.bytecode.ThisUses;
import dev.crispy.internal.jvm.type.Types;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Decides whether an object can be replaced by a forwarding subclass without any change in behaviour. */
public final class Wrappability {
    private Wrappability() {}

    /** Whether a subclass can forward every call that others can make, and answers as the object would. */
    public static boolean canForward(Class<?> type) {
        try {
            return !Modifier.isFinal(type.getModifiers())
                    && !type.isSealed()
                    && !ClassOrigins.isJdk(type)
                    && !ClassOrigins.isProxy(type)
                    && !Serializable.class.isAssignableFrom(type)
                    && classesOf(type).stream()
                            .allMatch(each ->
                                    Arrays.stream(each.getDeclaredFields()).allMatch(Wrappability::isPrivate)
                                            && Arrays.stream(each.getDeclaredMethods())
                                                    .allMatch(method -> isForwarded(method, type)));
        } catch (LinkageError missingClass) {
            return false;
        }
    }

    /**
     * True if the class never lets {@code this} escape, and no class of its nest reads its private members through
     * another reference. Either would bypass a wrapper.
     */
    public static boolean keepsToItself(Class<?> type) {
        List<ThisUses> own = new ArrayList<>();
        for (Class<?> each : classesOf(type)) {
            ThisUses uses = ThisUses.of(each).orElse(null);
            if (uses == null || uses.exposesThis() || isReachedFromOutside(each, type)) {
                return false;
            }
            own.add(uses);
        }
        return own.stream()
                .allMatch(one ->
                        own.stream().allMatch(other -> Collections.disjoint(one.returningThis, other.calledOnThis)));
    }

    /** The class and its superclasses, short of {@code Object}. */
    private static List<Class<?>> classesOf(Class<?> type) {
        return Stream.<Class<?>>iterate(type, each -> each != null && each != Object.class, Class::getSuperclass)
                .toList();
    }

    private static boolean isReachedFromOutside(Class<?> declaring, Class<?> type) {
        List<String> privates = Stream.<Member>concat(
                        Arrays.stream(declaring.getDeclaredFields()), Arrays.stream(declaring.getDeclaredMethods()))
                .filter(member -> (member.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC)) == Modifier.PRIVATE)
                .flatMap(member -> Stream.of(declaring, type)
                        .map(owner -> ClassFiles.internalName(owner) + "." + member.getName()))
                .toList();
        return !privates.isEmpty()
                && Arrays.stream(declaring.getNestMembers())
                        .anyMatch(mate -> ThisUses.of(mate)
                                .map(uses -> !Collections.disjoint(uses.membersOfOthers, privates))
                                .orElse(true));
    }

    private static boolean isPrivate(Field field) {
        return field.isSynthetic() || (field.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC)) != 0;
    }

    private static boolean isForwarded(Method method, Class<?> type) {
        if (method.isSynthetic() || Modifier.isStatic(method.getModifiers())) {
            return true;
        }
        // A framework would call an annotated private method on the wrapper, where it would see the wrapper's fields
        // and not the object's.
        if (Modifier.isPrivate(method.getModifiers())) {
            return method.getAnnotations().length == 0;
        }
        return Types.isOverridable(method, type)
                && !(method.getName().equals("equals") && method.getParameterCount() == 1);
    }
}
