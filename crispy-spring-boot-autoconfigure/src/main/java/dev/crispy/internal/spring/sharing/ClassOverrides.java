package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.spring.search.SpringTests;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.bean.override.BeanOverrideHandler;
import org.springframework.test.context.bean.override.BeanOverrideStrategy;

/**
 * The bean overrides of one test class.
 *
 * @param stock its configuration as Spring has it
 * @param base the same, but for what needlessly tells it from its outer class's
 * @param own those of the overrides that sharing may take out of the cache key
 * @param family the configuration without them, which is equal for the classes that could share a context
 */
record ClassOverrides(
        MergedContextConfiguration stock,
        MergedContextConfiguration base,
        List<BeanOverrideHandler> all,
        List<BeanOverrideHandler> own,
        MergedContextConfiguration family) {
    static ClassOverrides of(MergedContextConfiguration stock, @Nullable ClassOverrides outer, SpringInternals spring) {
        List<Class<?>> declaring =
                SpringTests.withEnclosing(stock.getTestClass()).toList();
        List<BeanOverrideHandler> all = spring.overridesIn(stock);
        List<BeanOverrideHandler> own = all.stream()
                .filter(handler -> handler.getField() != null
                        && declaring.contains(handler.getField().getDeclaringClass())
                        && OverrideFields.isShareable(handler.getField()))
                .toList();
        MergedContextConfiguration base =
                outer == null || own.isEmpty() ? stock : spring.withClassesOf(outer.base, stock);
        return new ClassOverrides(
                stock, base, all, own, own.isEmpty() ? stock : spring.withOverrides(base, without(all, own)));
    }

    /** The configuration in which these overrides are routed, and the others stay with Spring. */
    MergedContextConfiguration routing(List<BeanOverrideHandler> routed, SpringInternals spring) {
        return spring.withOverrides(base, without(all, routed));
    }

    private static List<BeanOverrideHandler> without(
            List<BeanOverrideHandler> handlers, List<BeanOverrideHandler> others) {
        return handlers.stream().filter(handler -> !others.contains(handler)).toList();
    }

    static Field fieldOf(BeanOverrideHandler handler) {
        return Objects.requireNonNull(handler.getField());
    }

    /** Whether none of the class's mocks is for a bean that passes the test. */
    boolean leavesReal(Predicate<BeanOverrideHandler> isForTheBean) {
        return all.stream()
                .noneMatch(handler -> handler.getStrategy() != BeanOverrideStrategy.WRAP && isForTheBean.test(handler));
    }
}
