package dev.crispy.internal.spring.bean;

import dev.crispy.internal.spi.SpySettings;
import dev.crispy.internal.spi.Weaving;
import dev.crispy.internal.spring.choice.PropertyChoices;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * Starts the spies that {@code crispy.beans} and {@code crispy.pointcut} ask for. It also covers the beans that the
 * post-processors have not seen: early, lazy and scoped ones.
 */
record PropertySpies(DefaultListableBeanFactory factory, PropertyChoices properties, BeanAttacher attacher) {
    /**
     * Weaves all the beans in one retransformation. Several batches on a second thread are slower, since each pauses
     * the whole JVM.
     */
    void start() {
        if (!properties.areAboutBeans()) {
            return;
        }
        Map<String, Class<?>> beans = new TreeMap<>();
        for (String name : BeanFactoryUtils.beanNamesForTypeIncludingAncestors(factory, Object.class, true, false)) {
            if (!ScopedProxyUtils.isScopedTarget(name)) {
                beans.put(name, attacher.classOf(name));
            }
        }
        properties.warnOfUnmatched(beans);
        Map<BeanSpy, SpySettings> due = new LinkedHashMap<>();
        beans.forEach((name, type) -> {
            BeanSpy spy = factory.containsBeanDefinition(name) && properties.chooses(name, type)
                    ? BeanSpy.of(attacher.chooseIfMade(name, type))
                    : null;
            if (spy != null) {
                due.put(spy, attacher.settingsFor(name, spy.handle));
            }
        });
        Weaving.weaveAll(due.entrySet().stream()
                .filter(each -> factory.containsSingleton(each.getKey().name())
                        && each.getKey().isSeenInPlace(each.getValue()))
                .<Class<?>>map(each -> each.getKey().type())
                .toList());
        due.forEach((spy, settings) -> {
            spy.prepareAhead(settings);
            properties.warnOfFailure(spy.name(), spy.type(), spy.failure());
        });
    }
}
