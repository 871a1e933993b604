package dev.crispy.internal.spring.bean.cache;

import dev.crispy.internal.spi.ObjectState;
import dev.crispy.internal.spi.Wrappers;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.cache.Cache;
import org.springframework.cache.interceptor.CacheInterceptor;
import org.springframework.cache.interceptor.CacheOperation;
import org.springframework.cache.interceptor.CacheOperationInvocationContext;
import org.springframework.cache.interceptor.CacheResolver;

/** Spring's cache interceptor, telling the journal which keys it puts into any cache. */
final class ReportingCacheInterceptor extends CacheInterceptor {
    private final transient CacheJournal journal;

    ReportingCacheInterceptor(CacheInterceptor original, CacheJournal journal, BeanFactory factory) {
        this.journal = journal;
        // The final fields hold no configuration, apart from what setBeanFactory puts there.
        ObjectState.copyFields(original, this, field -> !Modifier.isFinal(field.getModifiers()));
        setBeanFactory(factory);
    }

    @Override
    protected Collection<? extends Cache> getCaches(
            CacheOperationInvocationContext<CacheOperation> context, CacheResolver resolver) {
        return super.getCaches(context, resolver).stream().map(this::reporting).toList();
    }

    private Cache reporting(Cache cache) {
        BiConsumer<Cache, Object> listener = journal.listenerForCall();
        return (Cache) Proxy.newProxyInstance(
                Cache.class.getClassLoader(), new Class<?>[] {Cache.class}, (proxy, method, given) -> {
                    Object[] arguments = given == null ? new Object[0] : given;
                    AtomicBoolean isPut = new AtomicBoolean(method.getName().startsWith("put"));
                    if (arguments.length == 2 && !isPut.get() && arguments[1] instanceof Callable<?> loader) {
                        arguments[1] = (Callable<?>) () -> {
                            isPut.set(true);
                            return loader.call();
                        };
                    } else if (arguments.length == 2 && !isPut.get() && arguments[1] instanceof Supplier<?> loader) {
                        arguments[1] = (Supplier<?>) () -> {
                            isPut.set(true);
                            return loader.get();
                        };
                    }
                    Object result = Wrappers.invoke(method, cache, arguments);
                    Runnable report = () -> {
                        if (isPut.get()) {
                            listener.accept(cache, arguments[0]);
                        }
                    };
                    if (result instanceof CompletableFuture<?> loading
                            && method.getName().equals("retrieve")
                            && arguments.length == 2) {
                        // Report the key only once it is loaded, because evicting it earlier would block until then.
                        return loading.whenComplete((value, error) -> report.run());
                    }
                    report.run();
                    return result;
                });
    }
}
