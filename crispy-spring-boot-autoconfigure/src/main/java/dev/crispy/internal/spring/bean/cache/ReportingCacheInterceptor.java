package dev.crispy.internal.spring.bean.cache;

import dev.crispy.internal.spi.ObjectState;
import dev.crispy.internal.spi.Wrappers;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Collection;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.cache.Cache;
import org.springframework.cache.interceptor.CacheErrorHandler;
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
        return super.getCaches(context, resolver).stream()
                .map(cache -> proxy(Cache.class, new ReportingCache(cache, journal.listenerForCall())))
                .toList();
    }

    /** The application's handler, which gets the caches themselves in place of their reporting proxies. */
    @Override
    public CacheErrorHandler getErrorHandler() {
        CacheErrorHandler handler = super.getErrorHandler();
        return proxy(CacheErrorHandler.class, (proxy, method, given) -> {
            Object[] arguments = given == null ? new Object[0] : given;
            Arrays.setAll(arguments, i -> withoutProxy(arguments[i]));
            return Wrappers.invoke(method, handler, arguments);
        });
    }

    private static @Nullable Object withoutProxy(@Nullable Object value) {
        if (value instanceof Proxy && Proxy.getInvocationHandler(value) instanceof ReportingCache reporting) {
            return reporting.cache;
        }
        return value;
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }

    /** A cache as one advised call uses it. A future may put its value long after that call has returned. */
    private record ReportingCache(Cache cache, BiConsumer<Cache, Object> listener) implements InvocationHandler {
        @Override
        public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] given) throws Throwable {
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
        }
    }
}
