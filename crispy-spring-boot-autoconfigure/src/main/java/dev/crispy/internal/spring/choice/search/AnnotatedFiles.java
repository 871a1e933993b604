package dev.crispy.internal.spring.choice.search;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Collects the class files that have annotations or use reflection. Each is kept as a string with one character for
 * each byte, because a string is quicker to search than an array.
 */
final class AnnotatedFiles {
    final List<String> contents = new ArrayList<>();

    private byte[] buffer = new byte[1 << 16];

    static List<String> among(List<File> files) {
        AnnotatedFiles found = new AnnotatedFiles();
        for (File file : files) {
            try (InputStream in = new FileInputStream(file)) {
                found.read(in);
            } catch (IOException unreadable) {
                // A class that is missed gets a context of its own, and works all the same.
            }
        }
        return found.contents;
    }

    /**
     * Reads into a reused buffer. That takes half the system calls of {@code readAllBytes}, which first asks for the
     * length and the position.
     */
    void read(InputStream in) throws IOException {
        int length = in.readNBytes(buffer, 0, buffer.length);
        while (length == buffer.length) {
            buffer = Arrays.copyOf(buffer, 2 * length);
            length += in.readNBytes(buffer, length, length);
        }
        String content = new String(buffer, 0, length, StandardCharsets.ISO_8859_1);
        if (content.contains("RuntimeVisible")
                || content.contains(SpySearch.STARTUP_QUESTION)
                || SpySearch.reflects(content)) {
            contents.add(content);
        }
    }
}
