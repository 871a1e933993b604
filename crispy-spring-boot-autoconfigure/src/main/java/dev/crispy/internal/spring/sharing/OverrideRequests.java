package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.spring.choice.BeanRequest;
import dev.crispy.internal.spring.choice.TestRequests;
import dev.crispy.internal.spring.search.SpySearch;
import java.lang.annotation.Annotation;
import java.util.Arrays;
import java.util.stream.Stream;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;

/** Adds to a context's requests the beans that any class overrides, so that their calls can be routed. */
public record OverrideRequests(TestRequests others) implements TestRequests {
    private static final class Search {
        static final SpySearch ONCE = SpySearch.onClassPath(OverrideFields.SHAREABLE.stream()
                .<Class<? extends Annotation>>map(
                        name -> ClassUtils.resolveClassName(name, Search.class.getClassLoader())
                                .asSubclass(Annotation.class))
                .toList());
    }

    /** Gets a context that is about to start ready for sharing, if that is on. */
    public static TestRequests prepare(ConfigurableApplicationContext context, TestRequests others) {
        return SharingRun.current()
                .<TestRequests>map(run -> {
                    run.starting(context);
                    return new OverrideRequests(others);
                })
                .orElse(others);
    }

    static SpySearch search() {
        return Search.ONCE;
    }

    @Override
    public Stream<BeanRequest> forBeansOf(Class<?> type) {
        return Stream.concat(others.forBeansOf(type), overridesOf(type));
    }

    /** A mock in a context of its own would have got the calls of the start-up. */
    @Override
    public boolean needStartupOf(Class<?> type) {
        return others.needStartupOf(type) || overridesOf(type).findAny().isPresent();
    }

    @Override
    public boolean mayReflectOn(Class<?> type) {
        return others.mayReflectOn(type);
    }

    private static Stream<BeanRequest> overridesOf(Class<?> type) {
        return search().choosersOf(type)
                .flatMap(chooser -> Arrays.stream(chooser.getDeclaredFields()))
                .filter(field -> field.getType().isAssignableFrom(type) && OverrideFields.isShareable(field))
                .map(OverrideFields::requestOf)
                .filter(request -> request.mayMean(type));
    }
}
