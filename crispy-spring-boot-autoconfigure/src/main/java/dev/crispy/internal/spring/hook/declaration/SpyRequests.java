package dev.crispy.internal.spring.hook.declaration;

import dev.crispy.internal.spring.choice.BeanRequest;
import dev.crispy.internal.spring.choice.TestRequests;
import dev.crispy.internal.spring.choice.search.SpySearch;
import dev.crispy.spring.CrispySpy;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the {@link CrispySpy} declarations of all classes ask of one context. Classes that do not run count too, or a test
 * would behave differently alone than in its suite.
 */
public record SpyRequests(Set<Class<?>> unseen) implements TestRequests {
    /**
     * Runs the class path search on first use. The search's second thread must not touch this class, because it would
     * deadlock on the class's initialization.
     */
    private static final class Search {
        static final SpySearch ONCE = SpySearch.onClassPath(List.of(CrispySpy.class));

        private static final List<BeanRequest> OF_TYPE_VARIABLES = ONCE.subclassesOfGenericChoosers()
                .flatMap(subclass ->
                        SpyDeclaration.of(subclass).stream().map(declaration -> declaration.requestIn(subclass)))
                .toList();
    }

    /**
     * The requests for a test class. They are part of the context cache key, and are equal for all classes unless the
     * search missed this class's declarations.
     */
    public static SpyRequests of(Class<?> testClass) {
        return new SpyRequests(SpyDeclaration.visibleFrom(testClass).stream()
                .filter(declaration -> !Search.ONCE.hasFound(
                        declaration.declaringClass(), declaration.request().erasedType()))
                .map(SpyDeclaration::declaringClass)
                .collect(Collectors.toSet()));
    }

    @Override
    public Stream<BeanRequest> forBeansOf(Class<?> type) {
        Stream<BeanRequest> declared = Stream.concat(unseen.stream(), Search.ONCE.choosersOf(type))
                .flatMap(chooser -> SpyDeclaration.declaredIn(chooser).stream())
                .map(SpyDeclaration::request);
        return Stream.concat(declared, Search.OF_TYPE_VARIABLES.stream()).filter(request -> request.mayMean(type));
    }

    @Override
    public boolean needStartupOf(Class<?> type) {
        return Search.ONCE.isStartupAskedFor() || !unseen.isEmpty();
    }

    @Override
    public boolean mayReflectOn(Class<?> type) {
        return Search.ONCE.mayReflectOn(type);
    }
}
