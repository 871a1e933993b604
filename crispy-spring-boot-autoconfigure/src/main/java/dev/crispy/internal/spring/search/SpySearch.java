package dev.crispy.internal.spring.search;

import dev.crispy.internal.type.Types;
import java.lang.annotation.Annotation;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.springframework.util.ClassUtils;

/** An index from the types of annotated fields and parameters to the classes that have them. Making it loads no class. */
public final class SpySearch {
    private final Map<String, Set<String>> choosersByType = new HashMap<>();
    private final ClassLoader loader;

    public SpySearch(Class<? extends Annotation> annotation, List<Path> roots, ClassLoader loader) {
        this.loader = loader;

        List<String> files = TestClassPath.annotatedFiles(roots);
        Set<String> known = new HashSet<>();
        for (Deque<String> due = new ArrayDeque<>(List.of(annotation.descriptorString())); !due.isEmpty(); ) {
            String descriptor = due.pop();
            if (known.add(descriptor)) {
                files.stream().filter(file -> file.contains(descriptor)).forEach(file -> index(file, descriptor, due));
            }
        }
    }

    public static SpySearch onClassPath(Class<? extends Annotation> annotation) {
        ClassLoader loader =
                Objects.requireNonNullElse(ClassUtils.getDefaultClassLoader(), annotation.getClassLoader());
        return new SpySearch(annotation, TestClassPath.rootsOf(loader), loader);
    }

    public boolean hasFound(Class<?> chooser, Class<?> type) {
        return choosersOfType(type).contains(chooser.getName());
    }

    /** The classes that ask for a type which the bean has. They are loaded but not initialized. */
    public Stream<Class<?>> choosersOf(Class<?> beanClass) {
        return Types.hierarchy(beanClass).stream()
                .flatMap(type -> choosersOfType(type).stream())
                .distinct()
                .flatMap(this::load);
    }

    private Stream<Class<?>> load(String name) {
        try {
            return Stream.of(Class.forName(name, false, loader));
        } catch (ClassNotFoundException | LinkageError cannotRunAsATest) {
            return Stream.empty();
        }
    }

    private Set<String> choosersOfType(Class<?> type) {
        return choosersByType.getOrDefault(type.getTypeName(), Set.of());
    }

    private void index(String file, String descriptor, Deque<String> composed) {
        try {
            AnnotationUses uses = new AnnotationUses(file.getBytes(StandardCharsets.ISO_8859_1), Set.of(descriptor));
            uses.types.forEach(type -> choosersByType
                    .computeIfAbsent(type, unused -> new TreeSet<>())
                    .add(uses.className));
            if (uses.isComposed) {
                composed.add("L" + uses.className.replace('.', '/') + ";");
            }
        } catch (RuntimeException damaged) {
            // Such a class cannot run as a test either.
        }
    }
}
