package dev.crispy.internal.spring.hook;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.SingletonBeanRegistry;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.Ordered;
import org.springframework.test.context.bean.override.BeanOverrideHandler;

/**
 * Spring applies a bean override at every level of a context hierarchy, and adds a bean where it finds none to replace.
 * This makes all levels lead to one double, under the name of the bean that was really replaced, and takes one that was
 * added to a parent for nothing out again.
 */
final class DoublesInHierarchy implements BeanFactoryPostProcessor, Ordered {
    /** A double that Spring has put into one context. */
    record Placement(String beanName, Object instance, boolean isAdded, boolean isLeanedOn) {}

    private static final String PLACEMENTS = "crispyDoublePlacements";

    private record Placements(Map<BeanOverrideHandler, Placement> byHandler) {}

    static void note(SingletonBeanRegistry registry, BeanOverrideHandler handler, Placement placement) {
        if (!registry.containsSingleton(PLACEMENTS)) {
            registry.registerSingleton(PLACEMENTS, new Placements(new LinkedHashMap<>()));
        }
        placementsIn(registry).put(handler, placement);
    }

    /** After the bean overrides. */
    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beanFactory) {
        if (beanFactory instanceof DefaultListableBeanFactory factory
                && factory.getParentBeanFactory() instanceof DefaultListableBeanFactory parent) {
            placementsIn(factory).replaceAll((handler, own) -> {
                Placement above = placementsIn(parent).get(handler);
                if (above == null || (!own.isAdded && withdraw(parent, handler))) {
                    return own;
                }
                // From now on a child leans on it.
                placementsIn(parent).put(handler, new Placement(above.beanName, above.instance, above.isAdded, true));
                return merge(factory, own, above);
            });
        }
    }

    /** Takes an added double out of a context, unless a bean or another child needs it there. */
    private static boolean withdraw(DefaultListableBeanFactory factory, BeanOverrideHandler handler) {
        Placement placement = placementsIn(factory).get(handler);
        if (placement == null
                || !placement.isAdded
                || factory.getDependentBeans(placement.beanName).length > 0
                || placement.isLeanedOn
                || !factory.containsBeanDefinition(placement.beanName)) {
            return false;
        }
        factory.removeBeanDefinition(placement.beanName);
        factory.destroySingleton(placement.beanName);
        placementsIn(factory).remove(handler);
        return true;
    }

    private static Placement merge(DefaultListableBeanFactory factory, Placement own, Placement above) {
        boolean hasOtherName = !own.beanName.equals(above.beanName);
        factory.destroySingleton(own.beanName);
        if (own.isAdded) {
            factory.removeBeanDefinition(own.beanName);
            if (hasOtherName) {
                factory.registerAlias(above.beanName, own.beanName);
            }
            return above;
        }
        factory.registerSingleton(own.beanName, above.instance);
        if (above.isAdded && hasOtherName) {
            // A local name hides the parent's bean from autowiring.
            factory.registerAlias(own.beanName, above.beanName);
        }
        return new Placement(own.beanName, above.instance, false, false);
    }

    private static Map<BeanOverrideHandler, Placement> placementsIn(SingletonBeanRegistry registry) {
        return registry.getSingleton(PLACEMENTS) instanceof Placements placements
                ? placements.byHandler
                : new HashMap<>();
    }
}
