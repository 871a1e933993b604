package dev.crispy.spring.sharing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The source of a small application and its test classes. A bean asks an earlier one, and the classes have a few sets of overrides, in any order. */
final class RandomSuite {
    /** What a bean has beside its method. In each, # is its number and NEXT the answer of the bean that it holds. */
    private enum Trait {
        PLAIN("", "return \"b#(\" + NEXT + \")\";"),
        ASKS_ITSELF("public String own() { return \"own\"; }", "return own() + NEXT;"),
        REMEMBERS("private String kept;", "if (kept == null) kept = \"\" + NEXT; return kept;"),
        CACHES("@Cacheable(\"b#\")", "return \"cached \" + NEXT;"),
        LISTENS("@EventListener public void hear(String event) { REAL.add(\"hear#\" + event); }", "return NEXT;"),
        ASKS_AT_INIT("private String first; @PostConstruct void init() { first = \"\" + NEXT; }", "return first;"),
        ASKS_AT_START(
                "@EventListener public void started(ContextRefreshedEvent event) { if (event.getClass() == ContextRefreshedEvent.class) { String unused = NEXT; } }",
                "return NEXT;"),
        SUBSCRIBES(
                "@Autowired void join(Bus bus) { bus.subscribe(() -> REAL.add(\"paged#\" + ask())); }",
                "return \"pager\";"),
        FLUSHES(
                "private int asked; @PreDestroy void flush() { for (; asked > 0; asked--) { String unused = NEXT; } }",
                "asked++; return \"later\";"),
        ASKS_ON_A_POOL(
                "@Autowired private ThreadPoolExecutor pool;",
                "return CompletableFuture.supplyAsync(() -> \"pooled \" + NEXT, pool).join();"),
        ASKS_LATER(
                "@Autowired private ScheduledThreadPoolExecutor timer;",
                "timer.schedule(() -> NEXT, 1, TimeUnit.HOURS); return \"planned\";"),
        HAS_A_LIFECYCLE("@Autowired private Worker worker;", "return worker.isRunning() + NEXT;"),
        READS_A_PROPERTY("@Value(\"${sharing.model:off}\") private String mode;", "return mode + NEXT;");

        final String members;
        final String body;

        Trait(String members, String body) {
            this.members = members;
            this.body = body;
        }
    }

    private static final List<String> OVERRIDES =
            List.of("@MockitoBean I# o#;", "@MockitoBean B# o#;", "@MockitoSpyBean B# o#;", "@MockitoSpyBean I# o#;");

    private static final String FRAME = """
            package generated;
            import jakarta.annotation.*;
            import java.util.*;
            import java.util.concurrent.*;
            import org.junit.jupiter.api.*;
            import org.mockito.Mockito;
            import org.springframework.beans.factory.annotation.*;
            import org.springframework.cache.annotation.*;
            import org.springframework.context.ConfigurableApplicationContext;
            import org.springframework.context.annotation.*;
            import org.springframework.context.event.ContextRefreshedEvent;
            import org.springframework.context.event.EventListener;
            import org.springframework.test.context.bean.override.mockito.*;
            public class %s {
              public static final Class<?>[] TESTS = {%s};
              public static final Map<String, String> SEEN = new TreeMap<>();
              public static final List<String> REAL = new ArrayList<>();
              public static final List<ConfigurableApplicationContext> CONTEXTS = new ArrayList<>();
              static class Bus {
                private final List<Runnable> all = new ArrayList<>();
                void subscribe(Runnable one) { all.add(one); }
                void page() { all.forEach(Runnable::run); }
              }
              static class Worker implements org.springframework.context.SmartLifecycle { private boolean on; public void start() { on = true; } public void stop() { on = false; } public boolean isRunning() { return on; } }
              @Configuration(proxyBeanMethods = %s) @EnableCaching(proxyTargetClass = true) @Import({Bus.class, Worker.class%s}) static class App {
                %s
                @Bean(destroyMethod = "shutdownNow") ThreadPoolExecutor pool() { return new ThreadPoolExecutor(1, 1, 1, TimeUnit.HOURS, new LinkedBlockingQueue<>()); }
                @Bean(destroyMethod = "shutdownNow") ScheduledThreadPoolExecutor timer() { return new ScheduledThreadPoolExecutor(1); }
                App(ConfigurableApplicationContext context) { CONTEXTS.add(context); }
                @Bean org.springframework.cache.CacheManager caches() { return new org.springframework.cache.concurrent.ConcurrentMapCacheManager(); }
              }
              @org.springframework.test.context.junit.jupiter.SpringJUnitConfig(App.class)
              abstract static class Base {

                @SafeVarargs final void note(ConfigurableApplicationContext context, String test, Asked[] overrides, Class<? extends Asked>... beans) {
                  StringBuilder seen = new StringBuilder();
                  for (Class<? extends Asked> bean : beans) seen.append(context.getBean(bean).ask()).append(' ');
                  context.publishEvent(test);
                  context.getBean(Bus.class).page();
                  for (Asked override : overrides) {
                    seen.append(Mockito.mockingDetails(override).getInvocations().stream().map(call -> call.getMethod().getName()).toList());
                  }
                  SEEN.put(test, seen.toString());
                }
              }
              interface Asked { String ask(); }
            %s}
            """;

    private final int seed;
    private final Random random;
    private final StringBuilder parts = new StringBuilder();
    private final StringBuilder imports = new StringBuilder();
    private final StringBuilder beanMethods = new StringBuilder();
    private final Set<Map<Integer, String>> keysSoFar = new HashSet<>();
    private final int beans;
    private final List<String> tests = new ArrayList<>();

    RandomSuite(int seed) {
        this.seed = seed;
        this.random = new Random(seed * 7919L);
        this.beans = 2 + random.nextInt(3);
        IntStream.range(0, beans).forEach(this::addBean);
        List<String> usual =
                IntStream.range(0, beans).mapToObj(unused -> anyOf(OVERRIDES)).toList();
        // In a third of the suites all classes mock one interface, as those with a common base class do.
        Map<Integer, String> common = seed % 3 == 1 ? Map.of(random.nextInt(beans), OVERRIDES.get(0)) : Map.of();
        Set<Map<Integer, String>> keys = new LinkedHashSet<>(random.nextInt(6) > 0 ? List.of(common) : List.of());
        for (int i = 0; i < 4; i++) {
            Map<Integer, String> key = IntStream.range(0, beans)
                    .filter(unused -> random.nextInt(5) < 2)
                    .boxed()
                    .collect(Collectors.toMap(
                            bean -> bean, bean -> random.nextInt(4) > 0 ? usual.get(bean) : anyOf(OVERRIDES)));
            key.putAll(common);
            keys.add(key);
        }
        List<Map<Integer, String>> shuffled = new ArrayList<>(keys);
        Set<Map<Integer, String>> withProperty =
                shuffled.stream().filter(unused -> random.nextInt(8) == 0).collect(Collectors.toSet());
        IntStream.range(0, 3).forEach(unused -> shuffled.add(anyOf(shuffled)));
        Collections.shuffle(shuffled, random);
        for (Map<Integer, String> key : shuffled) {
            addTest(key, withProperty.contains(key));
            if (random.nextInt(4) == 0) {
                addTestOfAnotherConfiguration();
            }
        }
    }

    String name() {
        return "Suite" + seed;
    }

    boolean isOrderedByUser() {
        return seed % 2 == 1;
    }

    String source() {
        return FRAME.formatted(
                name(), String.join(".class, ", tests) + ".class", seed % 3 == 0, imports, beanMethods, parts);
    }

    private void addBean(int number) {
        Trait trait = random.nextInt(3) == 0 ? Trait.PLAIN : anyOf(List.of(Trait.values()));
        if (random.nextBoolean()) {
            imports.append(", B" + number + ".class");
        } else {
            beanMethods.append("@Bean B# b#() { return new B#(); } ".replace("#", String.valueOf(number)));
        }
        String held = number == 0 ? "" : "@Autowired private I" + random.nextInt(number) + " next; ";
        parts.append(("  interface I# extends Asked {}\n  static class B# implements I# { " + held + trait.members
                        + " public String ask() { REAL.add(\"b#\"); " + trait.body + " } }\n")
                .replace("NEXT", number == 0 ? "\"end\"" : "next.ask()")
                .replace("#", String.valueOf(number)));
    }

    private void addTest(Map<Integer, String> overrides, boolean setsProperty) {
        String name = "T" + tests.size();
        StringBuilder stubs = new StringBuilder();
        tests.add(name);
        parts.append("  static class ").append(name).append(" extends Base { ");
        overrides.forEach((bean, field) -> {
            parts.append(field.replace("#", bean.toString())).append(' ');
            // Through a caching proxy, the call that names the method would be cached.
            stubs.append(
                    random.nextInt(3) == 0
                            ? ""
                            : "Mockito.doReturn(\"%s\").when(org.springframework.test.util.AopTestUtils.<Asked>getUltimateTargetObject(o%d)).ask(); "
                                    .formatted(name, bean));
        });
        if (!keysSoFar.add(overrides)) {
            // A borrower finds the caches as they were after the start, also if its key has run before.
            parts.append(
                    "@BeforeAll static void evict(@Autowired org.springframework.cache.CacheManager all) { all.getCacheNames().forEach(name -> all.getCache(name).clear()); } ");
        }
        if (setsProperty) {
            parts.append(
                    "@BeforeAll static void set() { System.setProperty(\"sharing.model\", \"on\"); } @AfterAll static void clear() { System.clearProperty(\"sharing.model\"); } ");
        }
        String test = "@Autowired ConfigurableApplicationContext context; @Test void test() { " + stubs
                + "note(context, \"%s\", new Asked[] {"
                + overrides.keySet().stream().map(bean -> "o" + bean).collect(Collectors.joining(", ")) + "}, "
                + each("I#.class") + "); }";
        parts.append(test.formatted(name));
        if (random.nextInt(4) == 0) {
            parts.append(" @Nested @TestInstance(TestInstance.Lifecycle." + anyOf(List.of("PER_CLASS", "PER_METHOD"))
                    + ") class Inner { " + test.formatted(name + " nested") + " }");
        }
        parts.append(" }\n");
    }

    /** It makes Spring 7 pause the lender. */
    private void addTestOfAnotherConfiguration() {
        String name = "T" + tests.size();
        tests.add(name);
        parts.append("  @org.springframework.test.context.junit.jupiter.SpringJUnitConfig(Bus.class) static class ")
                .append(name)
                .append(" { @Test void test(@Autowired Bus bus) { bus.page(); } }\n");
    }

    private String each(String pattern) {
        return IntStream.range(0, beans)
                .mapToObj(bean -> pattern.replace("#", String.valueOf(bean)))
                .collect(Collectors.joining(", "));
    }

    private <T> T anyOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
