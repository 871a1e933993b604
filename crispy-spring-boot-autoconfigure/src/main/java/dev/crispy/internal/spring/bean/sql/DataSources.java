package dev.crispy.internal.spring.bean.sql;

import dev.crispy.internal.base.value.Fields;
import dev.crispy.internal.spi.MockitoMocks;
import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spring.bean.reach.Proxies;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.mockito.Mockito;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.util.ClassUtils;

/** The data sources that one context has made, of any scope. None is made for Crispy's sake. */
public final class DataSources {
    private static final boolean HAS_SPRING_JDBC = ClassUtils.isPresent(
            "org.springframework.jdbc.datasource.DelegatingDataSource", DataSources.class.getClassLoader());

    private final DefaultListableBeanFactory factory;
    private final List<WeakReference<Object>> made = new ArrayList<>();
    private final Set<Consumer<Object>> listeners = new CopyOnWriteArraySet<>();

    public DataSources(DefaultListableBeanFactory factory) {
        this.factory = factory;
    }

    /** Notes the bean if it is a data source. */
    public void follow(Object bean) {
        if (bean instanceof DataSource) {
            synchronized (made) {
                made.removeIf(each -> each.refersTo(null));
                made.add(new WeakReference<>(bean));
            }
            listeners.forEach(listener -> withTargets(bean).forEach(listener));
        }
    }

    /** Whether the context has a data source that is no mock, or may yet make one. */
    boolean arePossible() {
        return Arrays.stream(names())
                .map(factory::getSingleton)
                .anyMatch(bean -> bean == null || withTargets(bean).findAny().isPresent());
    }

    /** Gives the listener each real data source so far. A listener that is new also gets each later one. */
    void showTo(Consumer<Object> listener) {
        listeners.add(listener);
        List<@Nullable Object> all = new ArrayList<>();
        synchronized (made) {
            made.forEach(each -> all.add(each.get()));
        }
        // A singleton may have been registered, or wrapped by a later post-processor.
        Arrays.stream(names()).map(factory::getSingleton).forEach(all::add);
        all.stream()
                .filter(DataSource.class::isInstance)
                .map(DataSource.class::cast)
                .flatMap(DataSources::withTargets)
                .forEach(listener);
    }

    void forget(Consumer<Object> listener) {
        listeners.remove(listener);
    }

    /** True for a mock or a double, but not for a spy, whose real code runs. */
    static boolean isMock(Object object) {
        SpyHandle spy = SpyHandle.of(object);
        return (spy != null && spy.isDouble())
                || (MockitoMocks.isMock(object)
                        && !Mockito.mockingDetails(object).isSpy());
    }

    private String[] names() {
        return factory.getBeanNamesForType(DataSource.class, true, false);
    }

    /** A transaction manager takes its connections from a wrapper's target. A lazy wrapper may have a second one, which only its fields show. */
    private static Stream<Object> withTargets(Object dataSource) {
        Object own = Proxies.implementationOf(dataSource);
        if (isMock(own)) {
            return Stream.empty();
        }
        if (!HAS_SPRING_JDBC || !(own instanceof DelegatingDataSource)) {
            return Stream.of(own);
        }
        Stream<Object> targets = Fields.valuesOf(own).stream()
                .filter(DataSource.class::isInstance)
                .map(DataSource.class::cast)
                .flatMap(DataSources::withTargets);
        return Stream.concat(Stream.of(own), targets);
    }
}
