package dev.crispy.internal.spring.bean.sql;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.base.value.Fields;
import dev.crispy.internal.spi.BeanInterceptor;
import dev.crispy.internal.spi.ContextScope;
import dev.crispy.internal.spi.MockitoMocks;
import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spi.SpyHandle.BeanSource;
import dev.crispy.internal.spi.SpySettings;
import dev.crispy.internal.spring.bean.reach.Proxies;
import dev.crispy.internal.spring.bean.transaction.TransactionManagers;
import dev.crispy.internal.spring.choice.CrispyProperties;
import dev.crispy.spring.Sql;
import java.lang.StackWalker.StackFrame;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.mockito.Mockito;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.util.ClassUtils;

/** The spy of one context's {@link Sql}. It taps the data sources only once a test asks for it. */
public final class SqlSpy implements BeanSource {
    /** A bean that is named after its type is called "sql" in messages, and clashes with no bean of the application. */
    public static final String BEAN_NAME = Sql.class.getName();

    private static final Map<String, Method> METHODS =
            Arrays.stream(Sql.class.getMethods()).collect(Collectors.toMap(Method::getName, method -> method));

    private static final boolean HAS_SPRING_JDBC = ClassUtils.isPresent(
            "org.springframework.jdbc.datasource.DelegatingDataSource", SqlSpy.class.getClassLoader());

    public final SpyHandle handle = SpyHandle.forBean(this);

    private final DefaultListableBeanFactory factory;
    private final ContextScope scope;
    private final BeanInterceptor interceptor =
            new BeanInterceptor(handle, Sql.class, /* isOutsideAdvice= */ false, (settings, isSelfCall) -> true);
    private final Sql bean =
            (Sql) Proxy.newProxyInstance(Sql.class.getClassLoader(), new Class<?>[] {Sql.class}, SqlSpy::refuseCall);

    public SqlSpy(DefaultListableBeanFactory factory, ContextScope scope) {
        this.factory = factory;
        this.scope = scope;
        handle.register(bean);
        scope.onClose(() -> handle.unregister(bean));
    }

    /** The object that a test holds. */
    public Sql bean() {
        return bean;
    }

    /** Logs the statements of every test, as {@code crispy.sql} asks. Many contexts share that property, so none fails for it. */
    public void logInEveryTest(SpySettings settings) {
        try {
            if (!dataSources().isEmpty()) {
                handle.prepare(settings);
                handle.subscribe(scope, settings);
            }
        } catch (CrispyException refusal) {
            CrispyProperties.warn("crispy.sql has no effect. " + refusal.getMessage());
        }
    }

    boolean isDormant() {
        return interceptor.isDormant();
    }

    /** See {@link BeanInterceptor#begin}. */
    @Nullable
    Consumer<@Nullable Throwable> begin(String text, List<?> values) throws Throwable {
        Method method = METHODS.getOrDefault(SqlText.keywordOf(text), METHODS.get("other"));
        return interceptor.begin(bean, Objects.requireNonNull(method), new Object[] {text, values});
    }

    @Override
    public void prepare(SpySettings settings) {
        List<Object> dataSources = dataSources();
        String obstacle = obstacleTo(settings, dataSources);
        if (obstacle != null) {
            throw new CrispyException("Cannot spy on SQL: " + obstacle);
        }
        dataSources.forEach(each -> DataSourceTap.open(each, this, scope));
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
        return null;
    }

    @Override
    public boolean isSeenInPlace(SpySettings settings) {
        return false;
    }

    @Override
    public @Nullable String obstacleInProxy(Method method) {
        return null;
    }

    /** The nearest frame of the application, beyond the driver, Hibernate and any proxy. */
    @Override
    public StackFrame callerBeyondProxies(
            StackFrame own, StackFrame next, Supplier<@Nullable StackFrame> beyond, String method) {
        for (StackFrame frame = next; frame != null; frame = beyond.get()) {
            if (ClassOrigins.isApplications(frame.getDeclaringClass())
                    && !ClassOrigins.isProxy(frame.getDeclaringClass())) {
                return frame;
            }
        }
        return next;
    }

    @Override
    public UnaryOperator<String> statementAbbreviation() {
        return SqlText::abbreviate;
    }

    private @Nullable String obstacleTo(SpySettings settings, List<Object> dataSources) {
        if (dataSources.isEmpty()) {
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

    private List<Object> dataSources() {
        return Arrays.stream(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(factory, DataSource.class))
                .filter(factory::isSingleton)
                .flatMap(name -> poolsBehind(factory.getBean(name)))
                .filter(each -> !MockitoMocks.isMock(each)
                        || Mockito.mockingDetails(each).isSpy())
                .filter(each -> Optional.ofNullable(SpyHandle.of(each))
                        .filter(SpyHandle::isDouble)
                        .isEmpty())
                .toList();
    }

    /**
     * Spring recognises the connections of its own wrappers by their classes, so it is their targets that are tapped. A lazy
     * wrapper may have a second target for read-only work, which only its fields show.
     */
    private static Stream<Object> poolsBehind(Object dataSource) {
        Object own = Proxies.implementationOf(dataSource);
        return HAS_SPRING_JDBC && own instanceof DelegatingDataSource
                ? Fields.valuesOf(own).stream()
                        .filter(DataSource.class::isInstance)
                        .map(DataSource.class::cast)
                        .flatMap(SqlSpy::poolsBehind)
                : Stream.of(own);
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
