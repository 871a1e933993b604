package dev.crispy.spring;

import dev.crispy.internal.spring.choice.BeanRequest;
import dev.crispy.internal.spring.search.SpySearch;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.MergedContextConfiguration;

/** Brings Crispy into every test context, without making the context cache tell test classes apart. */
final class CrispyContextCustomizerFactory implements ContextCustomizerFactory {
    private static final String CUSTOMIZER = "crispyContextCustomizer";

    /** Runs the search on first use. Its second thread touches nothing of this class, which it would have to wait for. */
    private static final class Search {
        static final SpySearch ONCE = SpySearch.onClassPath(CrispySpy.class);
    }

    @Override
    public ContextCustomizer createContextCustomizer(
            Class<?> testClass, List<ContextConfigurationAttributes> configuration) {
        return new Customizer(SpyDeclaration.visibleFrom(testClass).stream()
                .filter(declaration -> !Search.ONCE.hasFound(
                        declaration.declaringClass(), declaration.choice().erasedType()))
                .map(SpyDeclaration::declaringClass)
                .collect(Collectors.toSet()));
    }

    /** What any test that may share the context has chosen, for a bean of a given class. */
    static Function<Class<?>, Stream<BeanRequest>> choicesFor(ConfigurableApplicationContext context) {
        Set<Class<?>> unseen = context.getBeanFactory().getSingleton(CUSTOMIZER) instanceof Customizer customizer
                ? customizer.unseen
                : Set.of();
        return beanClass -> Stream.concat(unseen.stream(), Search.ONCE.choosersOf(beanClass))
                .flatMap(chooser -> SpyDeclaration.declaredIn(chooser).stream())
                .map(SpyDeclaration::choice)
                .filter(choice -> choice.mayMean(beanClass));
    }

    /**
     * WorldResource of the context cache key.
     *
     * @param unseen the classes with spies that the search missed; nearly always none
     */
    private record Customizer(Set<Class<?>> unseen) implements ContextCustomizer {
        @Override
        public void customizeContext(ConfigurableApplicationContext context, MergedContextConfiguration configuration) {
            if (context.getBeanFactory() instanceof BeanDefinitionRegistry registry
                    && !context.getBeanFactory().containsSingleton(CUSTOMIZER)) {
                context.getBeanFactory().registerSingleton(CUSTOMIZER, this);
                registry.registerBeanDefinition(
                        CrispyAutoConfiguration.class.getName(), new RootBeanDefinition(CrispyAutoConfiguration.class));
            }
        }
    }
}
