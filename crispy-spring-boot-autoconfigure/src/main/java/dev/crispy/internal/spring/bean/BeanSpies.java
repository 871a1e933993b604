package dev.crispy.internal.spring.bean;

import dev.crispy.api.CrispyException;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spi.ContextScope;
import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spi.SpySettings;
import dev.crispy.internal.spring.bean.cache.CacheJournal;
import dev.crispy.internal.spring.bean.sql.DataSources;
import dev.crispy.internal.spring.bean.sql.SqlSpy;
import dev.crispy.internal.spring.bean.transaction.TransactionManagers;
import dev.crispy.internal.spring.choice.BeanRequest;
import dev.crispy.internal.spring.choice.ChosenBeans;
import dev.crispy.internal.spring.choice.CrispyProperties;
import dev.crispy.internal.spring.choice.PropertyChoices;
import dev.crispy.internal.spring.choice.TestRequests;
import dev.crispy.spring.Sql;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * The spies of one application context's beans. A question about a bean of a parent context is passed to the parent.
 */
public final class BeanSpies {
    public static final String NAME = "crispyBeanSpies";

    public final ContextScope scope;
    public final CacheJournal caches;

    public final TransactionManagers transactionManagers;
    final DataSources dataSources;
    final OtherHolders otherHolders;
    final BeanWrapping wrapping;
    final BeanAttacher attacher;
    private final PropertySpies propertySpies;

    private final ConfigurableApplicationContext context;
    private final DefaultListableBeanFactory factory;
    private final boolean isEnabled;
    private final boolean logsSql;
    private final PropertyChoices choices;
    private final Map<String, List<String>> namesByPattern = new ConcurrentHashMap<>();
    public final CrispyProperties.Rules rules;

    public BeanSpies(ConfigurableApplicationContext context, CrispyProperties properties, TestRequests tests) {
        this.context = context;
        this.factory = (DefaultListableBeanFactory) context.getBeanFactory();
        this.isEnabled = properties.enabled();
        this.logsSql = properties.sql();
        this.scope = new ContextScope(properties.limitsSetIn(context.getEnvironment()));
        this.caches = new CacheJournal(factory);
        this.transactionManagers = new TransactionManagers(factory, scope, isEnabled);
        this.dataSources = new DataSources(factory);
        ChosenBeans chosen = new ChosenBeans(factory, properties, tests);
        this.choices = chosen.byProperties();
        this.rules = properties.rules();
        this.otherHolders = new OtherHolders(factory);
        this.wrapping = new BeanWrapping(chosen, otherHolders);
        this.attacher = new BeanAttacher(factory, chosen, otherHolders, scope);
        this.propertySpies = new PropertySpies(factory, chosen.byProperties(), attacher);
    }

    /** Empty if the test has replaced the customizers that bring Crispy in. */
    public static Optional<BeanSpies> of(ApplicationContext context) {
        return context.containsBean(NAME) ? Optional.of(context.getBean(NAME, BeanSpies.class)) : Optional.empty();
    }

    public DefaultListableBeanFactory factory() {
        return factory;
    }

    /** The name of the requested bean. The message of a refusal is meant to follow "Cannot ...:". */
    public String nameOf(BeanRequest request) {
        if (!isEnabled) {
            throw new CrispyException("crispy.enabled is false, so no bean is spied on. Remove that property.");
        }
        return request.resolve(factory);
    }

    /** The spy of the bean as that type, attached now if need be. Nobody subscribes to it yet. */
    public SpyHandle choose(String name, Class<?> type) {
        BeanAttacher owner = ownerOf(name).attacher;
        return isSideProduct(name, type)
                ? owner.choose(name + "." + type.getSimpleName(), factory.getBean(name, type))
                : owner.choose(name);
    }

    /** The bean to inject, which {@code Crispy.spy} now knows. */
    public Object spiedBean(String name, Class<?> type) {
        SpyHandle spy = choose(name, type);
        Object bean = isSideProduct(name, type) ? factory.getBean(name, type) : factory.getBean(name);
        if (!type.isInstance(bean)) {
            throw new CrispyException("the bean " + name + " is of type "
                    + bean.getClass().getName() + ", not " + Types.nameOf(type) + ". Ask for one of its interfaces.");
        }
        attacher.alias(bean, spy);
        return bean;
    }

    /** Null if nobody has chosen the bean and it is no double. */
    public @Nullable SpyHandle existingSpy(String name, Class<?> type) {
        BeanSpies owner = ownerOf(name);
        if (isSideProduct(name, type)) {
            return SpyHandle.of(factory.getBean(name, type));
        }
        SpyHandle named = owner.attacher.byName().get(name);
        SpyHandle present = owner.factory.containsSingleton(name) && factory.isSingleton(name)
                ? SpyHandle.of(factory.getBean(name))
                : null;
        return present != null ? present : named;
    }

    /** Drops the spy that a bean had while it stood in for an override. */
    public void forgetOverride(String name) {
        attacher.forgetOverride(name);
    }

    /** What the properties add to any test's choice of the bean. */
    public SpySettings settingsFor(String name, SpyHandle spy) {
        return ownerOf(name).attacher.settingsFor(name, spy);
    }

    public SortedSet<String> namesInUse() {
        SortedSet<String> names = parent().map(BeanSpies::namesInUse).orElseGet(TreeSet::new);
        attacher.byName().forEach((name, spy) -> {
            if (spy.isInUse()) {
                names.add(name);
            }
        });
        return names;
    }

    public List<ReceivedMessage> startupCalls(String name) {
        BeanSpies owner = ownerOf(name);
        String wayOut = owner.attacher.obstacleToListingStartup(name);
        if (wayOut != null) {
            throw new CrispyException("Cannot list the start-up messages of " + name
                    + ": it was not spied on while the context started. " + wayOut);
        }
        SpyHandle spy = owner.attacher.byName().get(name);
        return spy == null ? List.of() : owner.scope.startupCalls(spy);
    }

    /**
     * Ends the logging of start-up calls. The first test calls this too, because an application may deliver its
     * start-up events late, on other threads.
     */
    public synchronized void endStartup() {
        if (!scope.hasStarted()) {
            if (isEnabled) {
                ReentryGuard.run(propertySpies::start);
            }
            if (isEnabled && (logsSql || rules.noRepeatedQueries())) {
                logSql();
            }
            scope.endStartup();
        }
    }

    public SqlSpy sqlSpy() {
        return (SqlSpy)
                Objects.requireNonNull(choose(SqlSpy.BEAN_NAME, Sql.class).source());
    }

    /** The spies that this context's beans have now, for those that the pattern names as in {@code crispy.beans}. */
    public List<SpyHandle> spiesNamedBy(String pattern) {
        return namesByPattern.computeIfAbsent(pattern, this::namesMatching).stream()
                .map(name -> existingSpy(name, Object.class))
                .filter(Objects::nonNull)
                .toList();
    }

    /** The object behind the {@link Sql} bean. */
    public SqlSpy newSqlSpy() {
        return new SqlSpy(factory, andParents().map(each -> each.dataSources).toList(), scope);
    }

    /** This context's spies and those of its ancestors. */
    public Stream<BeanSpies> andParents() {
        return Stream.concat(Stream.of(this), parent().stream().flatMap(BeanSpies::andParents));
    }

    public boolean isEnabled() {
        return isEnabled;
    }

    void close() {
        scope.close();
        attacher.close();
    }

    private void logSql() {
        SqlSpy sql = sqlSpy();
        SpySettings settings = settingsFor(SqlSpy.BEAN_NAME, sql.handle);
        sql.logInEveryTest(logsSql ? settings : settings.forRules());
        CrispyException failure = sql.failure();
        if (logsSql && failure != null) {
            CrispyProperties.warn("crispy.sql has no effect. " + failure.getMessage());
        }
    }

    private List<String> namesMatching(String pattern) {
        return attacher.byName().keySet().stream()
                .filter(factory::containsLocalBean)
                .filter(name -> choices.names(pattern, name, attacher.classOf(name))
                        && choices.chooses(name, attacher.classOf(name)))
                .toList();
    }

    /**
     * True if the type is a second kind of object that a factory bean makes on request. From Spring 7 on, the factory
     * bean of an EntityManagerFactory also makes an EntityManager.
     */
    private boolean isSideProduct(String name, Class<?> type) {
        return factory.containsBean(name)
                && factory.isFactoryBean(name)
                && factory.isSingleton(name)
                && !type.isInstance(factory.getBean(name))
                && factory.isTypeMatch(name, type);
    }

    private BeanSpies ownerOf(String name) {
        return andParents()
                .filter(each -> each.factory.containsLocalBean(name))
                .findFirst()
                .orElse(this);
    }

    private Optional<BeanSpies> parent() {
        return Optional.ofNullable(context.getParent()).flatMap(BeanSpies::of);
    }
}
