package dev.crispy.internal.spring.bean.sql;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.spi.ContextScope;
import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spi.SpyHandle.BeanSource;
import dev.crispy.internal.spi.SpySettings;
import dev.crispy.internal.spi.StatementInterceptor;
import dev.crispy.internal.spring.bean.transaction.TransactionManagers;
import dev.crispy.spring.Sql;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.util.ClassUtils;

/** The spy of one context's {@link Sql}. It taps the data sources only once a test asks for it. */
public final class SqlSpy implements BeanSource {
    /** A bean that is named after its type is called "sql" in messages, and clashes with no bean of the application. */
    public static final String BEAN_NAME = Sql.class.getName();

    private static final String R2DBC = "io.r2dbc.spi.ConnectionFactory";

    public final SpyHandle handle = SpyHandle.forBean(this);

    private final DefaultListableBeanFactory factory;
    private final ContextScope scope;
    private final List<DataSources> dataSources;
    private final Consumer<Object> tapping = this::tap;
    private volatile @Nullable CrispyException failure;
    private final Sql bean =
            (Sql) Proxy.newProxyInstance(Sql.class.getClassLoader(), new Class<?>[] {Sql.class}, SqlSpy::refuseCall);

    final StatementInterceptor statements = new StatementInterceptor(handle, bean);

    /** The data sources are those of the context and of its ancestors. */
    public SqlSpy(DefaultListableBeanFactory factory, List<DataSources> dataSources, ContextScope scope) {
        this.dataSources = dataSources;
        this.factory = factory;
        this.scope = scope;
        handle.register(bean);
        scope.onClose(() -> {
            handle.unregister(bean);
            dataSources.forEach(each -> each.forget(tapping));
        });
    }

    /** The object that a test holds. */
    public Sql bean() {
        return bean;
    }

    /**
     * Logs the statements of every test, if the context has a database. Many contexts share the properties that ask for
     * that, so none fails for it: the refusal is kept as this spy's {@link #failure}.
     */
    public void logInEveryTest(SpySettings settings) {
        try {
            if (hasDatabase()) {
                handle.prepare(settings);
                handle.subscribe(scope, settings);
            }
        } catch (CrispyException refusal) {
            failure = refusal;
        }
    }

    boolean isDormant() {
        return statements.isDormant();
    }

    void noteMissedConnection(CrispyException cause) {
        failure = new CrispyException(
                "Cannot answer for sql: the statements of a connection were missed. " + cause.getMessage(), cause);
    }

    @Override
    public void prepare(SpySettings settings) {
        String obstacle = obstacleTo(settings);
        if (obstacle != null) {
            throw new CrispyException("Cannot spy on SQL: " + obstacle);
        }
        failure = null;
        dataSources.forEach(each -> each.showTo(tapping));
        if (failure != null) {
            throw failure;
        }
    }

    @Override
    public String name() {
        return BEAN_NAME;
    }

    @Override
    public Class<?> type() {
        return Sql.class;
    }

    @Override
    public SpySettings baseSettings() {
        return SpySettings.DEFAULT;
    }

    @Override
    public @Nullable CrispyException failure() {
        return failure;
    }

    @Override
    public boolean isSeenInPlace(SpySettings settings) {
        return false;
    }

    @Override
    public @Nullable String obstacleInProxy(Method method) {
        return null;
    }

    @Override
    public boolean isOfStatements() {
        return true;
    }

    @Override
    public @Nullable String obstacleToCounting() {
        ClassLoader loader = factory.getBeanClassLoader();
        if (ClassUtils.isPresent(R2DBC, loader)
                && BeanFactoryUtils.beanNamesForTypeIncludingAncestors(
                                        factory, ClassUtils.resolveClassName(R2DBC, loader), true, false)
                                .length
                        > 0) {
            return "the context also has an R2DBC ConnectionFactory, whose statements are not seen. Check only that a statement ran, or read the data instead.";
        }
        return null;
    }

    /** A failure must not stop the creation of a lazy data source, so it is kept for the questions to this spy. */
    private void tap(Object dataSource) {
        try {
            DataSourceTap.open(dataSource, this, scope);
        } catch (CrispyException refusal) {
            failure = refusal;
        }
    }

    public boolean hasDatabase() {
        return dataSources.stream().anyMatch(DataSources::arePossible);
    }

    private @Nullable String obstacleTo(SpySettings settings) {
        if (!hasDatabase()) {
            return "the context has no DataSource, or only a mock of one. Use a test that has a database, such as a @DataJpaTest.";
        }
        if (!ClassUtils.isPresent("net.ttddyy.dsproxy.proxy.ProxyConfig", SqlSpy.class.getClassLoader())) {
            return "datasource-proxy is not on the class path. Depend on crispy-spring-boot-starter, which brings it.";
        }
        if (!settings.callsThrough()) {
            return "a statement's result comes only from the database. Leave callThrough on.";
        }
        return isDormant() && TransactionManagers.isAnyActive()
                ? "a transaction has its connection already, whose statements would be missed. Put @CrispySpy Sql on a field."
                : null;
    }

    private static Object refuseCall(Object self, Method method, Object[] arguments) {
        return switch (method.getName()) {
            case "equals" -> self == arguments[0];
            case "hashCode" -> System.identityHashCode(self);
            case "toString" -> "sql";
            default ->
                throw new CrispyException(
                        "Cannot call Sql." + method.getName() + ": it only names statements, as in spy(sql).on(\""
                                + method.getName() + "\"). Run a statement with a JdbcClient.");
        };
    }
}
