package dev.crispy.internal.spring.choice.search;

import dev.crispy.internal.base.guard.TwoThreads;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.util.ResourceUtils;

/** The class files that may be tests: those in folders, and those in jars that hold tests. */
public final class TestClassPath {
    private static final Pattern TEST_JAR = Pattern.compile("(?i).*-(tests?|test-fixtures|it)\\.jar");
    private static final Pattern TEST_CLASS = Pattern.compile(".*(Tests?|IT|TestCase|Spec)\\.class");

    private final Set<Path> visited = new HashSet<>();
    private final List<File> inFolders = new ArrayList<>();
    private final AnnotatedFiles inJars = new AnnotatedFiles();

    private TestClassPath() {}

    /** The contents of the class files that have annotations or use reflection. */
    static List<String> annotatedFiles(List<Path> roots) {
        TestClassPath classPath = new TestClassPath();
        for (Path root : roots) {
            classPath.read(root);
        }
        classPath.inJars.contents.addAll(TwoThreads.map(classPath.inFolders, AnnotatedFiles::among));
        return classPath.inJars.contents;
    }

    /** Where the JVM and the loader look for classes. */
    static List<Path> rootsOf(ClassLoader loader) {
        List<URL> urls = new ArrayList<>();
        for (ClassLoader each = loader; each != null; each = each.getParent()) {
            if (each instanceof URLClassLoader listing) {
                urls.addAll(List.of(listing.getURLs()));
            }
        }
        Stream<Path> named = Stream.of("java.class.path", "jdk.module.path")
                .flatMap(property ->
                        Arrays.stream(System.getProperty(property, "").split(File.pathSeparator, -1)))
                .filter(entry -> !entry.isEmpty())
                .map(entry -> new File(entry).toPath());
        return Stream.concat(
                        named,
                        Stream.concat(urls.stream(), loader.resources("")).flatMap(url -> fileOf(url).stream()))
                .toList();
    }

    /** What cannot be read is passed over: a class that is missed gets a context of its own, and works all the same. */
    private void read(Path root) {
        Path path = root.toAbsolutePath().normalize();
        if (!visited.add(path)) {
            return;
        }
        if (Files.isDirectory(path)) {
            readFolder(path.toFile());
        } else if (Files.isRegularFile(path) && (!isFromRepository(path) || isNamedAsTestJar(path))) {
            readJar(path);
        }
    }

    private void readFolder(File folder) {
        for (File file : Objects.requireNonNullElse(folder.listFiles(), new File[0])) {
            if (file.getName().endsWith(".class")) {
                inFolders.add(file);
            } else if (!file.getName().contains(".")
                    && !file.getName().contains("-")
                    && !Files.isSymbolicLink(file.toPath())) {
                readFolder(file);
            }
        }
    }

    private void readJar(Path path) {
        try (JarFile jar = new JarFile(path.toFile(), false)) {
            if (isNamedAsTestJar(path) || jar.stream().anyMatch(entry -> looksLikeTest(entry.getName()))) {
                for (JarEntry entry : jar.stream()
                        .filter(each -> each.getName().endsWith(".class"))
                        .toList()) {
                    try (InputStream in = jar.getInputStream(entry)) {
                        inJars.read(in);
                    }
                }
            }
            // Surefire's jar holds nothing but a manifest that lists the class path.
            Manifest manifest = jar.getManifest();
            String listed =
                    manifest == null ? null : manifest.getMainAttributes().getValue(Attributes.Name.CLASS_PATH);
            for (String entry : listed == null ? new String[0] : listed.strip().split("\\s+", -1)) {
                fileOf(path.toUri().resolve(entry).toURL()).ifPresent(this::read);
            }
        } catch (IOException | IllegalArgumentException passedOver) {
            // Skipped, like any root that cannot be read.
        }
    }

    private static boolean looksLikeTest(String entry) {
        return !entry.startsWith("org/springframework/")
                && !entry.startsWith("org/junit/")
                && TEST_CLASS.matcher(entry).matches();
    }

    private static boolean isNamedAsTestJar(Path jar) {
        return TEST_JAR.matcher(jar.toString()).matches();
    }

    /**
     * True for a jar in Maven's or Gradle's cache. Those are skipped, since they hold tens of thousands of classes and
     * no tests.
     */
    private static boolean isFromRepository(Path jar) {
        int count = jar.getNameCount();
        return jar.toString().contains("files-2.1")
                || (count >= 3
                        && jar.getName(count - 1)
                                .toString()
                                .startsWith(jar.getName(count - 3) + "-" + jar.getName(count - 2)));
    }

    private static Optional<Path> fileOf(URL url) {
        try {
            return url.getProtocol().equals("file") ? Optional.of(Path.of(ResourceUtils.toURI(url))) : Optional.empty();
        } catch (URISyntaxException | IllegalArgumentException notAFile) {
            return Optional.empty();
        }
    }
}
