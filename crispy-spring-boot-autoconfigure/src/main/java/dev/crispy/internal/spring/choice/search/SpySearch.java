package dev.crispy.internal.spring.choice.search;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.type.Types;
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
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.asm.ClassReader;
import org.springframework.util.ClassUtils;

/** An index from the types of annotated fields and parameters to the classes that have them. Making it loads no class. */
public final class SpySearch {
    static final String STARTUP_QUESTION = "startupMessages";

    private static final int NAME_AND_TYPE = 12;
    private static final List<String> REFLECTION = List.of(
            "TestUtils",
            "setAccessible",
            "makeAccessible",
            "FieldUtils",
            "DirectFieldAccessor",
            "org/mockito/InjectMocks",
            "org/mockito/Spy");

    private final Map<String, Set<String>> choosersByType = new HashMap<>();
    private final Set<String> subclassesOfGenericChoosers = new TreeSet<>();
    private final List<String> reflectingFiles;
    private final boolean isStartupAskedFor;
    private final ClassLoader loader;

    public SpySearch(List<Class<? extends Annotation>> annotations, List<Path> roots, ClassLoader loader) {
        this.loader = loader;
        List<String> files = TestClassPath.annotatedFiles(roots);
        Set<String> known = new HashSet<>();
        Deque<String> generic = new ArrayDeque<>();
        for (Deque<String> due = new ArrayDeque<>(
                        annotations.stream().map(Class::descriptorString).toList());
                !due.isEmpty(); ) {
            String descriptor = due.pop();
            if (known.add(descriptor)) {
                files.stream()
                        .filter(file -> file.contains(descriptor))
                        .forEach(file -> index(file, descriptor, due, generic));
            }
        }
        while (!generic.isEmpty()) {
            String extended = "L" + generic.pop().replace('.', '/') + "<";
            namesOf(files, file -> file.contains(extended))
                    .filter(subclassesOfGenericChoosers::add)
                    .forEach(generic::add);
        }
        this.reflectingFiles = files.stream().filter(SpySearch::reflects).toList();
        this.isStartupAskedFor =
                files.stream().anyMatch(file -> file.contains(STARTUP_QUESTION) && calls(file, STARTUP_QUESTION));
    }

    public static SpySearch onClassPath(List<Class<? extends Annotation>> annotations) {
        ClassLoader loader =
                Objects.requireNonNullElse(ClassUtils.getDefaultClassLoader(), SpySearch.class.getClassLoader());
        return new SpySearch(annotations, TestClassPath.rootsOf(loader), loader);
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

    /** The classes that may fill in the type variable of an annotated field. */
    public Stream<Class<?>> subclassesOfGenericChoosers() {
        return subclassesOfGenericChoosers.stream().flatMap(this::load);
    }

    public boolean isStartupAskedFor() {
        return isStartupAskedFor;
    }

    /** Whether a class that reaches into objects by reflection also names the type or one of its supertypes. */
    public boolean mayReflectOn(Class<?> type) {
        return Types.hierarchy(type).stream()
                .filter(each -> each == type || ClassOrigins.isApplications(each))
                .map(each -> each.getName().replace('.', '/'))
                .anyMatch(name -> reflectingFiles.stream().anyMatch(file -> file.contains(name)));
    }

    static boolean reflects(String file) {
        for (String sign : REFLECTION) {
            if (file.contains(sign)) {
                return true;
            }
        }
        return false;
    }

    /**
     * True if the class file calls a method of this name. A class that only declares one has the name in its constant
     * pool, but no reference to it.
     */
    private static boolean calls(String file, String method) {
        try {
            ClassReader reader = new ClassReader(file.getBytes(StandardCharsets.ISO_8859_1));
            char[] buffer = new char[reader.getMaxStringLength()];
            return IntStream.range(1, reader.getItemCount())
                    .map(reader::getItem)
                    .anyMatch(offset -> offset > 0
                            && reader.readByte(offset - 1) == NAME_AND_TYPE
                            && reader.readUTF8(offset, buffer).equals(method));
        } catch (RuntimeException damaged) {
            return false;
        }
    }

    private static Stream<String> namesOf(List<String> files, Predicate<String> isWanted) {
        return files.stream().filter(isWanted).flatMap(file -> {
            try {
                return Stream.of(new ClassReader(file.getBytes(StandardCharsets.ISO_8859_1))
                        .getClassName()
                        .replace('/', '.'));
            } catch (RuntimeException damaged) {
                return Stream.empty();
            }
        });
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

    private void index(String file, String descriptor, Deque<String> composed, Deque<String> generic) {
        try {
            AnnotationUses uses = new AnnotationUses(file.getBytes(StandardCharsets.ISO_8859_1), Set.of(descriptor));
            uses.types.forEach(type -> choosersByType
                    .computeIfAbsent(type, unused -> new TreeSet<>())
                    .add(uses.className));
            if (uses.isComposed) {
                composed.add("L" + uses.className.replace('.', '/') + ";");
            }
            if (uses.hasTypeVariable) {
                generic.add(uses.className);
            }
        } catch (RuntimeException damaged) {
            // Such a class cannot run as a test either.
        }
    }
}
