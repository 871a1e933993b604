package dev.crispy.internal.spring.sharing;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.test.context.MergedContextConfiguration;

/** Counts the contexts of a run, and those that it would have needed without sharing. */
final class SharingReport {
    private final Set<MergedContextConfiguration> withoutSharing = new HashSet<>();
    private final Set<MergedContextConfiguration> withSharing = new HashSet<>();
    private final Map<String, String> unshared = new TreeMap<>();
    private final List<Long> startNanos = new CopyOnWriteArrayList<>();
    private final AtomicInteger started = new AtomicInteger();

    void noteStart(ConfigurableApplicationContext context) {
        long begin = System.nanoTime();
        started.incrementAndGet();
        context.addApplicationListener(new ApplicationListener<ContextRefreshedEvent>() {
            @Override
            public void onApplicationEvent(ContextRefreshedEvent event) {
                if (event.getApplicationContext() == context) {
                    startNanos.add(System.nanoTime() - begin);
                    context.removeApplicationListener(this);
                }
            }
        });
    }

    synchronized void noteUse(MergedContextConfiguration stock, MergedContextConfiguration used) {
        withoutSharing.add(stock);
        withSharing.add(used);
    }

    synchronized void noteUnshared(Class<?> testClass, String reason) {
        unshared.put(testClass.getName(), reason);
    }

    synchronized void log() {
        int saved = withoutSharing.size() - withSharing.size();
        // The first start also loads the classes, which a saved one would have found loaded.
        double seconds = startNanos.stream()
                        .skip(startNanos.size() > 1 ? 1 : 0)
                        .mapToLong(Long::longValue)
                        .average()
                        .orElse(0)
                / 1e9;
        StringBuilder text = new StringBuilder(String.format(
                Locale.ROOT,
                "Context sharing: %d %s started, %d saved (an estimate: %s %.1f seconds).",
                started.get(),
                started.get() == 1 ? "context" : "contexts",
                saved,
                startNanos.size() > 1 ? "about" : "at most",
                saved * seconds));
        unshared.forEach((name, reason) -> text.append("\n  ")
                .append(name)
                .append(" could not share: ")
                .append(reason)
                .append('.'));
        // Past the logger, whose level a suite often raises, and which Boot may have shut down.
        System.out.println(text);
    }
}
