package dev.crispy.internal.spring.bean.reach;

import dev.crispy.internal.spi.BeanInterceptor;
import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spi.Weaving;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** The bean's own code as the place to see its calls. It is woven only once a test needs that. */
final class WovenBean implements InterceptionPoint {
    private final WeakReference<Object> bean;
    private final Class<?> type;
    private boolean isWoven;

    WovenBean(Object bean) {
        this.bean = new WeakReference<>(bean);
        this.type = bean.getClass();
    }

    @Override
    public boolean seesSelfCalls() {
        return true;
    }

    boolean isPossible() {
        return Weaving.isPossibleFor(type);
    }

    @Nullable
    Object bean() {
        return bean.get();
    }

    synchronized void open(SpyHandle spy, BeanInstance instance) {
        Object real = bean.get();
        if (real != null && !isWoven) {
            BeanInterceptor.weaveInto(real, spy, instance.filterAt(this));
            isWoven = true;
        }
    }
}
