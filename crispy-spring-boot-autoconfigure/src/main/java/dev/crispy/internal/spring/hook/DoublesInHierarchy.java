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
 * Keeps one {@code @CrispyDouble} for a whole context hierarchy. Spring applies a bean override at every level, and
 * adds a bean where it finds none to replace. This class makes all levels resolve to one double, under the name of the
 * bean that was really replaced, and removes a double that was added to a parent needlessly.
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

    /** Runs after Spring has applied the bean overrides. */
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
                // A child context now uses the parent's double, so it must not be withdrawn.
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
            // The alias hides the parent's added bean from autowiring, which would otherwise find two.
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
