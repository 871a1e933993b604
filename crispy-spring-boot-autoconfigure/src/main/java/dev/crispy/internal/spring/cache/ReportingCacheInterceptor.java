package dev.crispy.internal.spring.cache;

import dev.crispy.internal.spi.BeanClasses;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.springframework.cache.Cache;
import org.springframework.cache.interceptor.CacheInterceptor;
import org.springframework.cache.interceptor.CacheOperation;
import org.springframework.cache.interceptor.CacheOperationInvocationContext;
import org.springframework.cache.interceptor.CacheResolver;

/** Spring's cache interceptor, telling the journal which keys it puts into any cache. */
final class ReportingCacheInterceptor extends CacheInterceptor {
    private final transient CacheJournal journal;

    ReportingCacheInterceptor(CacheInterceptor original, CacheJournal journal) {
        this.journal = journal;
        BeanClasses.copyFields(original, this);
    }

    @Override
    protected Collection<? extends Cache> getCaches(
            CacheOperationInvocationContext<CacheOperation> context, CacheResolver resolver) {
        return super.getCaches(context, resolver).stream().map(this::reporting).toList();
    }

    private Cache reporting(Cache cache) {

        return (Cache) Proxy.newProxyInstance(
                Cache.class.getClassLoader(), new Class<?>[] {Cache.class}, (proxy, method, given) -> {
                    Object[] arguments = given == null ? new Object[0] : given;
                    if (method.getName().startsWith("put")) {
                        journal.notePut(cache, arguments[0]);
                    } else if (arguments.length == 2 && arguments[1] instanceof Callable<?> loader) {
                        arguments[1] = (Callable<?>) () -> {
                            journal.notePut(cache, arguments[0]);
                            return loader.call();
                        };
                    } else if (arguments.length == 2 && arguments[1] instanceof Supplier<?> loader) {
                        arguments[1] = (Supplier<?>) () -> {
                            journal.notePut(cache, arguments[0]);
                            return loader.get();
                        };
                    }
                    return BeanClasses.invoke(method, cache, arguments);
                });
    }
}
