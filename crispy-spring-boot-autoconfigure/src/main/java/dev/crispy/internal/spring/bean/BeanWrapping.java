package dev.crispy.internal.spring.bean;

import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spring.bean.reach.Proxies;
import dev.crispy.internal.spring.bean.reach.Reach;
import dev.crispy.internal.spring.bean.reach.Wrapper;
import dev.crispy.internal.spring.choice.ChosenBeans;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Wraps each chosen bean whose calls are best intercepted by a wrapper. See {@link Reach}. */
final class BeanWrapping {
    private final ChosenBeans chosen;
    private final PlainBeans plainBeans;
    private final Set<String> wrapped = new ConcurrentSkipListSet<>();

    BeanWrapping(DefaultListableBeanFactory factory, ChosenBeans chosen) {
        this.chosen = chosen;
        this.plainBeans = new PlainBeans(factory, chosen.tests());
    }

    Set<String> wrappedNames() {
        return wrapped;
    }

    /** The bean or its wrapper. An object that was processed before gets the same result again. */
    Object wrap(Object bean, String name) {
        if (Proxies.implementationOf(bean) != bean
                || !chosen.include(name, bean.getClass())
                || chosen.isSideProduct(bean, name)) {
            return bean;
        }
        SpyHandle known = SpyHandle.of(bean);
        if (known != null) {
            BeanSpy spy = BeanSpy.of(known);
            return spy == null ? bean : Objects.requireNonNullElse(spy.exposedFor(bean), bean);
        }
        Reach reach = Reach.of(
                bean,
                chosen.byProperties().keepsInPlace(name, bean.getClass()),
                () -> plainBeans.include(name, bean.getClass()));
        Object wrapper = reach == Reach.WRAPPED ? Wrapper.around(bean) : bean;
        if (wrapper != bean) {
            wrapped.add(name);
        }
        return wrapper;
    }
}
