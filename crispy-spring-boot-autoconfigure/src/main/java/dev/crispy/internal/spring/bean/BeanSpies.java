package dev.crispy.internal.spring.bean;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.log.Call;
import dev.crispy.internal.spring.choice.Choice;
import dev.crispy.internal.spring.choice.CrispyProperties;
import dev.crispy.internal.spring.choice.PropertyChoices;
import dev.crispy.internal.spy.Settings;
import dev.crispy.internal.spy.Tap;
import dev.crispy.internal.spy.Taps;
import dev.crispy.internal.type.Types;
import dev.crispy.internal.value.Silence;
import dev.crispy.internal.world.Limits;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;

/** The spies of one application context, by bean name. */
public final class BeanSpies implements SmartInitializingSingleton, DisposableBean {
    public static final String NAME = "crispyBeanSpies";

    private record Candidate(String name, Class<?> type) {}

    private final ConfigurableApplicationContext context;
    private final DefaultListableBeanFactory factory;
    private final CrispyProperties properties;
    private final PropertyChoices propertyChoices;
    private final Function<Class<?>, Stream<Choice>> testChoices;
    private final ContextLifetime lifetime;
    private final Map<Candidate, Boolean> chosen = new ConcurrentHashMap<>();
    private final Map<String, Tap> taps = new ConcurrentHashMap<>();

    /** The beans whose taps were made when instances may have existed already. */
    private final Set<String> late = ConcurrentHashMap.newKeySet();

    public BeanSpies(
            ConfigurableApplicationContext context,
            CrispyProperties properties,
            Function<Class<?>, Stream<Choice>> testChoices) {
        this.context = context;
        this.factory = (DefaultListableBeanFactory) context.getBeanFactory();
        this.properties = properties;
        this.propertyChoices = new PropertyChoices(properties, factory);
        this.testChoices = testChoices;
        this.lifetime = new ContextLifetime(properties.limits());
    }

    public static BeanSpies of(ApplicationContext context) {
        return context.getBean(NAME, BeanSpies.class);
    }

    public Limits limits() {
        return properties.limits();
    }

    /** A refusal's message completes "Cannot ...:". */
    public String nameOf(Choice choice) {
        if (!isEnabled()) {
            throw new CrispyException("crispy.enabled is false, so no bean is spied on. Remove that property.");
        }
        return choice.resolve(factory);
    }

    /** The spies of the context that defines the bean, which may be a parent. */
    public BeanSpies ownerOf(String name) {
        ApplicationContext parent = context.getParent();
        return !factory.containsLocalBean(name) && parent != null && parent.containsBean(NAME)
                ? of(parent).ownerOf(name)
                : this;
    }

    /** The bean's tap, made now if the post-processors have not made it. Creates the bean only if it is a singleton. */
    public Tap choose(String name) {
        Object bean = factory.isSingleton(name) ? factory.getBean(name) : null;
        return Silence.call(() -> {
            Tap tap = bean == null || bean instanceof ScopedObject
                    ? tapForInstancesToCome(name)
                    : tapOfSingleton(name, bean);
            if (bean != null && Taps.of(bean) == null) {
                alias(tap, bean);
            }
            return tap;
        });
    }

    /** The bean to inject. */
    public Object spiedBean(String name, Class<?> type) {
        Tap tap = choose(name);
        Object bean = factory.getBean(name);
        if (!type.isInstance(bean)) {
            throw new CrispyException("the bean " + name + " is of type "
                    + bean.getClass().getName() + ", not " + Types.nameOf(type) + ". Ask for one of its interfaces.");
        }
        if (Taps.of(bean) == null) {
            alias(tap, bean);
        }
        return bean;
    }

    /** Null if nobody has chosen the bean and it is no double. */
    public @Nullable Tap existingTap(String name) {
        Object bean = taps.containsKey(name) || !factory.containsSingleton(name) ? null : factory.getBean(name);
        return bean == null ? taps.get(name) : Taps.of(bean);
    }

    /** What the properties add to any test's choice of the bean. */
    public Settings settingsFor(String name, Tap tap) {
        return propertyChoices.applyTo(
                tap instanceof BeanTap ? Settings.DEFAULT : tap.baseSettings().named(name),
                name,
                tap.type().raw());
    }

    public SortedSet<String> namesInUse() {
        ApplicationContext parent = context.getParent();
        SortedSet<String> names =
                parent != null && parent.containsBean(NAME) ? of(parent).namesInUse() : new TreeSet<>();
        taps.forEach((name, tap) -> {
            if (tap.findLedger() != null) {
                names.add(name);
            }
        });
        return names;
    }

    public List<Call> startupCalls(String name) {
        Tap tap = taps.get(name);
        boolean wasWatched = tap == null
                ? !factory.containsSingleton(name) && isChosen(name, declaredType(name))
                : tap instanceof BeanTap && !late.contains(name);
        CrispyException failure = tap == null ? null : tap.failure();
        if (!wasWatched || failure != null) {
            throw new CrispyException(
                    "Cannot list the start-up messages of " + name + ": it was not spied on while the context started."
                            + " Name it in a @CrispySpy or in crispy.beans; a bean that a post-processor needs is made too early for that.",
                    failure);
        }
        return tap == null ? List.of() : lifetime.startupCalls(tap);
    }

    /** Registered this late so as to come after the application's own listeners. */
    @Override
    public void afterSingletonsInstantiated() {
        context.addApplicationListener(event -> {
            if (!lifetime.hasStarted() && ContextLifetime.endsStartup(event, context)) {
                endStartup();
            }
        });
    }

    /** A test calls this too, since an application may deliver its events late, on other threads. */
    public synchronized void endStartup() {
        if (!lifetime.hasStarted()) {
            lifetime.endStartup();
            if (isEnabled() && propertyChoices.areAboutBeans()) {
                applyProperties();
            }
        }
    }

    @Override
    public void destroy() {
        Silence.run(() -> {
            lifetime.close();
            taps.values().stream().filter(BeanTap.class::isInstance).forEach(tap -> ((BeanTap) tap).close());
        });
    }

    boolean isEnabled() {
        return properties.enabled();
    }

    ContextLifetime lifetime() {
        return lifetime;
    }

    /** Gives a chosen bean a proxy, unless it has one, has a spy of its own, or must stay as it is. */
    Object wrap(Object bean, String name) {
        Class<?> type = Proxies.implementationOf(bean).getClass();
        Tap known = Taps.of(bean);
        boolean isWanted = isChosen(name, type)
                && Proxies.layersOf(bean).isEmpty()
                && !propertyChoices.keepsInPlace(name, type)
                && (known == null || (known instanceof BeanTap tap && tap.isProxied()));
        return isWanted ? Proxies.wrap(bean, factory.getBeanClassLoader()) : bean;
    }

    /**
     * Attaches the spy to a chosen bean that is complete. One object may come by several times: from a factory bean that
     * Spring does not cache, under two names, or in two contexts. It keeps its first spy, as a double does.
     */
    void join(Object bean, String name) {
        Object real = Proxies.implementationOf(bean);
        if (!taps.containsKey(name) && !isChosen(name, real.getClass())) {
            return;
        }
        Tap known = Taps.of(real);
        Tap tap = known != null && (known instanceof BeanTap || factory.isSingleton(name))
                ? known
                : tapOf(name, real.getClass());
        Silence.run(() -> {
            share(name, tap);
            if (tap instanceof BeanTap beanTap && Taps.of(bean) != tap) {
                beanTap.adopt(bean, propertyChoices.keepsInPlace(name, real.getClass()));
            }
        });
    }

    /** Lets the name lead to a tap that was made elsewhere. */
    private void share(String name, Tap tap) {
        if (taps.putIfAbsent(name, tap) == null && tap instanceof BeanTap shared) {
            shared.share();
            late.add(name);
            if (propertyChoices.chooses(name, tap.type().raw())) {
                holdForEveryTest(name, tap);
            }
        }
    }

    private Settings holdForEveryTest(String name, Tap tap) {
        Settings settings =
                propertyChoices.narrow(settingsFor(name, tap), name, tap.type().raw());
        tap.hold(lifetime.world(), settings);
        return settings;
    }

    private boolean isChosen(String name, Class<?> type) {
        Candidate candidate = new Candidate(name, type);
        Boolean known = chosen.get(candidate);
        if (known == null) {
            // An inner bean has no definition of its own, and nobody can ask for it.
            known = factory.containsLocalBean(name)
                    && (propertyChoices.chooses(name, type)
                            || testChoices.apply(type).anyMatch(choice -> choice.means(name, factory)));
            chosen.put(candidate, known);
        }
        return known;
    }

    private Tap tapOfSingleton(String name, Object bean) {
        Object real = Proxies.implementationOf(bean);
        synchronized (taps) {
            Tap known = Stream.of(Taps.of(bean), Taps.of(real))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null);
            if (known != null) {
                share(name, known);
                return known;
            }
            taps.computeIfPresent(name, (unused, tap) -> tap instanceof BeanTap ? tap : null);
            late.add(name);
            BeanTap tap = (BeanTap) tapOf(name, real.getClass());
            tap.adopt(bean, true);
            return tap;
        }
    }

    private Tap tapForInstancesToCome(String name) {
        Class<?> type = declaredType(name);
        if (!taps.containsKey(name) && !isChosen(name, type)) {
            late.add(name);
        }
        return tapOf(name, type);
    }

    private Tap tapOf(String name, Class<?> type) {
        Tap known = taps.get(name);
        if (known != null) {
            return known;
        }
        boolean isForEveryTest = propertyChoices.chooses(name, type);
        synchronized (taps) {
            return taps.computeIfAbsent(name, unused -> Silence.call(() -> newTap(name, type, isForEveryTest)));
        }
    }

    private BeanTap newTap(String name, Class<?> type, boolean isForEveryTest) {
        BeanTap tap = new BeanTap(name, type);
        Settings settings = settingsFor(name, tap);
        tap.accept(settings);
        lifetime.record(tap, isForEveryTest ? holdForEveryTest(name, tap) : settings);
        return tap;
    }

    /** Reaches the chosen beans that the post-processors have not seen: early, lazy and scoped ones. */
    private void applyProperties() {
        Map<String, Class<?>> beans = new TreeMap<>();
        for (String name : BeanFactoryUtils.beanNamesForTypeIncludingAncestors(factory, Object.class, true, false)) {
            if (!ScopedProxyUtils.isScopedTarget(name)) {
                beans.put(name, declaredType(name));
            }
        }
        propertyChoices.warnOfUnmatched(beans);
        beans.forEach((name, type) -> {
            if (factory.containsBeanDefinition(name) && propertyChoices.chooses(name, type)) {
                Tap unused = factory.containsSingleton(name) ? choose(name) : tapOf(name, type);
            }
        });
    }

    private Class<?> declaredType(String name) {
        Object singleton = factory.getSingleton(name);
        if (singleton != null && !(singleton instanceof FactoryBean)) {
            return Proxies.implementationOf(singleton).getClass();
        }
        String target = ScopedProxyUtils.getTargetBeanName(name);
        return ClassUtils.getUserClass(Objects.requireNonNullElse(
                factory.getType(factory.containsLocalBean(target) ? target : name, false), Object.class));
    }

    private static void alias(Tap tap, Object reference) {
        if (tap instanceof BeanTap bean) {
            bean.alias(reference);
        } else {
            Taps.register(reference, tap);
        }
    }
}
