package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.config.ScheduledTaskHolder;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** A spy sees the calls of code that got the bean's own object, and not what Spring hands out. */
class OtherHolderTests {
    static class Audit implements Runnable {
        @Override
        public void run() {}
    }

    static class CachingAudit implements Runnable {
        @Override
        public void run() {}

        @Cacheable("reports")
        public String report() {
            return "fine";
        }
    }

    record Bus(List<Runnable> subscribers) {}

    @Configuration(proxyBeanMethods = false)
    @EnableCaching(proxyTargetClass = true)
    static class Subscribing {
        @Bean
        CacheManager caches() {
            return new ConcurrentMapCacheManager();
        }

        @Bean
        Bus bus() {
            return new Bus(new ArrayList<>());
        }

        @Bean
        Audit audit(Bus bus) {
            Audit audit = new Audit();
            bus.subscribers.add(audit);
            return audit;
        }

        @Bean
        CachingAudit cachingAudit(Bus bus) {
            CachingAudit audit = new CachingAudit();
            bus.subscribers.add(audit);
            return audit;
        }
    }

    @Nested
    @SpringJUnitConfig(Subscribing.class)
    class HandedOutByItsBeanMethod {
        @Test
        void isSeenWithAndWithoutAdvice(@Autowired Bus bus, @CrispySpy Audit audit, @CrispySpy CachingAudit caching) {
            bus.subscribers.forEach(Runnable::run);

            spy(audit).on("run").verify(once());
            spy(caching).on("run").verify(once());
        }
    }

    static class Sweeper {
        @Autowired
        @SuppressWarnings("UnusedVariable")
        private Store store;

        @Scheduled(cron = "0 0 0 29 2 *")
        public void sweep() {}
    }

    static class Store {
        @Autowired
        @SuppressWarnings("UnusedVariable")
        private Sweeper sweeper;
    }

    @Configuration(proxyBeanMethods = false)
    @EnableScheduling
    @Import({Sweeper.class, Store.class})
    static class Cycle {}

    @Nested
    @SpringJUnitConfig(Cycle.class)
    class InACircularReference {
        @Test
        void isSeenWhenTheSchedulerCalls(@Autowired ScheduledTaskHolder tasks, @CrispySpy Sweeper sweeper) {
            tasks.getScheduledTasks()
                    .forEach(task -> task.getTask().getRunnable().run());

            spy(sweeper).on("sweep").verify(once());
        }
    }

    static class Collector implements BeanPostProcessor {
        final List<Runnable> found = new ArrayList<>();

        @Override
        public Object postProcessBeforeInitialization(Object bean, String name) {
            if (bean instanceof Audit audit) {
                found.add(audit);
            }
            return bean;
        }
    }

    @Nested
    @SpringJUnitConfig({Collector.class, Audit.class})
    class KeptByAPostProcessor {
        @Test
        void isSeen(@Autowired Collector collector, @CrispySpy Audit audit) {
            collector.found.forEach(Runnable::run);

            spy(audit).on("run").verify(once());
        }
    }
}
