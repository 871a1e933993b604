package dev.crispy.spring;

import static dev.crispy.Crispy.isSpied;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.CrispyWorld;
import dev.crispy.testing.Jupiter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.test.context.BootstrapUtils;
import org.springframework.test.context.MergedContextConfiguration;

class SharedContextTests {
    private static final Set<ApplicationContext> CONTEXTS = new HashSet<>();

    @Configuration(proxyBeanMethods = false)
    static class Twenty implements BeanDefinitionRegistryPostProcessor {
        @Override
        public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry registry) {
            IntStream.range(0, 20)
                    .forEach(i -> registry.registerBeanDefinition("part" + i, new RootBeanDefinition(Part.class)));
        }
    }

    static class Part {
        String work() {
            return "real";
        }
    }

    @SpringBootTest(classes = Twenty.class)
    abstract static class Suite {
        @Autowired
        ApplicationContext context;

        @Autowired
        SpyRegistry spies;

        @Test
        void spiesOnItsOwnBeanAlone() {
            CONTEXTS.add(context);
            Set<String> own = getClass() == None.class
                    ? Set.of()
                    : Set.of(getClass().getSimpleName().toLowerCase(Locale.ROOT));
            own.forEach(name -> spies.spy(name, Part.class).stub("work", "stubbed"));

            assertThat(spies.spiedBeanNames()).isEqualTo(own);
            context.getBeansOfType(Part.class).forEach((name, part) -> {
                assertThat(part.work()).isEqualTo(own.contains(name) ? "stubbed" : "real");
                assertThat(isSpied(part)).isEqualTo(own.contains(name));
            });
            assertThat(CrispyWorld.trace().toString()).hasLineCount(1);
        }
    }

    static class None extends Suite {}

    static class Part0 extends Suite {
        @CrispySpy
        Part part0;
    }

    static class Part1 extends Suite {
        @CrispySpy
        Part part1;
    }

    static class Part2 extends Suite {
        @CrispySpy
        Part part2;
    }

    static class Part3 extends Suite {
        @CrispySpy
        Part part3;
    }

    static class Part4 extends Suite {
        @CrispySpy
        Part part4;
    }

    static class Part5 extends Suite {
        @CrispySpy
        Part part5;
    }

    static class Part6 extends Suite {
        @CrispySpy
        Part part6;
    }

    static class Part7 extends Suite {
        @CrispySpy
        Part part7;
    }

    static class Part8 extends Suite {
        @CrispySpy
        Part part8;
    }

    static class Part9 extends Suite {
        @CrispySpy
        Part part9;
    }

    static class Part10 extends Suite {
        @CrispySpy
        Part part10;
    }

    static class Part11 extends Suite {
        @CrispySpy
        Part part11;
    }

    static class Part12 extends Suite {
        @CrispySpy
        Part part12;
    }

    static class Part13 extends Suite {
        @CrispySpy
        Part part13;
    }

    static class Part14 extends Suite {
        @CrispySpy
        Part part14;
    }

    static class Part15 extends Suite {
        @CrispySpy
        Part part15;
    }

    static class Part16 extends Suite {
        @CrispySpy
        Part part16;
    }

    static class Part17 extends Suite {
        @CrispySpy
        Part part17;
    }

    static class Part18 extends Suite {
        @CrispySpy
        Part part18;
    }

    static class Part19 extends Suite {
        @CrispySpy
        Part part19;
    }

    @Test
    void twentyClassesWithDifferentSpiesAndOneWithNoneShareAContext() {
        List<Class<?>> classes = new ArrayList<>(suites());
        for (int seed = 0; seed < 2; seed++) {
            Collections.shuffle(classes, new Random(seed));
            Jupiter.run(classes.toArray(Class<?>[]::new)).assertPassed(21);
        }
        Jupiter.run(None.class).assertPassed(1);

        assertThat(CONTEXTS).hasSize(1);
    }

    @SpringBootTest(classes = Twenty.class)
    static class WithADouble {
        @CrispyDouble
        Part part0;
    }

    @Test
    void theContextCacheKeyIgnoresSpiesButNotDoubles() {
        assertThat(suites().stream().map(SharedContextTests::cacheKey).distinct())
                .hasSize(1)
                .doesNotContain(cacheKey(WithADouble.class));
    }

    private static List<Class<?>> suites() {
        return Arrays.stream(SharedContextTests.class.getDeclaredClasses())
                .filter(type -> type.getSuperclass() == Suite.class)
                .toList();
    }

    private static MergedContextConfiguration cacheKey(Class<?> testClass) {
        return BootstrapUtils.resolveTestContextBootstrapper(testClass).buildMergedContextConfiguration();
    }
}
