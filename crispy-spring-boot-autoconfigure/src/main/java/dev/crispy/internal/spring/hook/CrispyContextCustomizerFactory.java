package dev.crispy.internal.spring.hook;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.spring.hook.declaration.SpyRequests;
import dev.crispy.internal.spring.sharing.Lenders;
import java.util.List;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.MergedContextConfiguration;

/** Brings Crispy into every test context, without making the context cache tell test classes apart. */
final class CrispyContextCustomizerFactory implements ContextCustomizerFactory {
    @Override
    public ContextCustomizer createContextCustomizer(
            Class<?> testClass, List<ContextConfigurationAttributes> configuration) {
        ClassOrigins.noteTestClass(testClass);
        return new Customizer(SpyRequests.of(testClass));
    }

    /** Part of the context cache key. */
    private record Customizer(SpyRequests requests) implements ContextCustomizer {
        @Override
        public void customizeContext(ConfigurableApplicationContext context, MergedContextConfiguration configuration) {

            if (context.getBeanFactory() instanceof DefaultListableBeanFactory factory) {
                CrispyBeans.register(factory, requests);
                Lenders.prepare(factory);
            }
        }
    }
}
