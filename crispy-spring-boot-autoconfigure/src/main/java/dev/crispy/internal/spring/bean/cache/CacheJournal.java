package dev.crispy.internal.spring.bean.cache;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spi.MockitoMocks;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.interceptor.CacheInterceptor;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Finds out what has been put into a context's caches since some moment. The keys that Spring's annotations put are
 * noted. A cache that is a map is also compared with a copy, which shows the entries that were put by hand.
 */
public final class CacheJournal {
    /** The names of the cache managers. They are looked up again when the number of singletons has changed. */
    private record Managers(int singletons, List<String> names) {}

    private final ConfigurableListableBeanFactory factory;
    private final List<Mark> marks = new CopyOnWriteArrayList<>();

    private @Nullable Mark first;
    private volatile Managers managers = new Managers(-1, List.of());

    public CacheJournal(ConfigurableListableBeanFactory factory) {
        this.factory = factory;
    }

    /** Replaces Spring's cache interceptor with one that reports to this journal; any other bean stays. */
    public Object follow(Object bean) {
        return bean.getClass() == CacheInterceptor.class
                ? new ReportingCacheInterceptor((CacheInterceptor) bean, this, factory)
                : bean;
    }

    /** The caches as they were when this was first called. */
    public synchronized Mark firstMark() {
        first = first == null ? mark() : first;
        return first;
    }

    public Mark mark() {
        Mark mark = new Mark();
        forEachMap((cache, entries) -> mark.before.put(entries.getKey(), new HashMap<>(entries.getValue())));
        marks.add(mark);
        return mark;
    }

    /**
     * A listener for the keys that one call puts into caches. A future may put its value after a test that used stubs
     * has ended; that key is evicted at once.
     */
    BiConsumer<Cache, Object> listenerForCall() {
        List<Mark> atTheCall = List.copyOf(marks);
        return (cache, key) -> {
            marks.forEach(mark -> mark.put.add(Map.entry(cache, key)));
            if (atTheCall.stream().anyMatch(mark -> mark.isDiscarded)) {
                ReentryGuard.run(() -> cache.evictIfPresent(key));
            }
        };
    }

    /** The cache's entries as a live map, or null if they cannot be listed. */
    private static @Nullable Map<?, ?> entriesOf(Cache cache) {
        Object store = cache.getNativeCache();

        for (Class<?> type : store == null ? List.<Class<?>>of() : Types.hierarchy(store.getClass())) {
            if (type.getName().equals("com.github.benmanes.caffeine.cache.Cache")) {
                return (Map<?, ?>) ReflectionUtils.invokeMethod(ClassUtils.getMethod(type, "asMap"), store);
            }
        }
        // Only the JDK's maps are read. Another kind may be a client of a remote cache.
        return store instanceof Map<?, ?> map && ClassOrigins.isJdk(store.getClass()) ? map : null;
    }

    /** The cache managers' names. They are cached, because Spring would search every bean definition for each test. */
    private List<String> managerNames() {
        Managers known = managers;
        int singletons = factory.getSingletonCount();
        if (known.singletons != singletons) {
            known = new Managers(singletons, List.of(factory.getBeanNamesForType(CacheManager.class, false, false)));
            managers = known;
        }
        return known.names;
    }

    private void forEachMap(BiConsumer<Cache, Map.Entry<Object, Map<?, ?>>> action) {
        ReentryGuard.run(() -> {
            for (String name : managerNames()) {
                if (factory.getSingleton(name) instanceof CacheManager manager && !MockitoMocks.isMock(manager)) {
                    for (String cacheName : List.copyOf(manager.getCacheNames())) {
                        Cache cache = manager.getCache(cacheName);
                        Map<?, ?> entries = cache == null || MockitoMocks.isMock(cache) ? null : entriesOf(cache);
                        if (cache != null && entries != null) {
                            action.accept(cache, Map.entry(List.of(name, cacheName), entries));
                        }
                    }
                }
            }
        });
    }

    /** The caches at one moment. */
    public final class Mark {
        private final Map<Object, Map<?, ?>> before = new HashMap<>();
        private final Set<Map.Entry<Cache, Object>> put = ConcurrentHashMap.newKeySet();
        private volatile boolean isDiscarded;

        public void evictWhatCameSince() {
            forEachMap((cache, entries) -> {
                Map<?, ?> old = before.getOrDefault(entries.getKey(), Collections.emptyMap());
                new HashMap<>(entries.getValue()).forEach((key, value) -> {
                    if (old.get(key) != value) {
                        cache.evictIfPresent(key);
                    }
                });
            });
            ReentryGuard.run(() -> put.forEach(entry -> entry.getKey().evictIfPresent(entry.getValue())));
            put.clear();
        }

        /** Puts back what the caches that are maps held at that moment. */
        @SuppressWarnings("unchecked")
        public void restore() {
            forEachMap((cache, entries) ->
                    ((Map<Object, Object>) entries.getValue()).putAll(before.getOrDefault(entries.getKey(), Map.of())));
        }

        /** Evicts what was added since this mark, and also what calls made since then will add later. */
        public void discard() {
            isDiscarded = true;
            evictWhatCameSince();
        }

        public void forget() {
            marks.remove(this);
        }
    }
}
