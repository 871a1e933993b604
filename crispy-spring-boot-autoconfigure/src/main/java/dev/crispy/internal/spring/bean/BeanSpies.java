package dev.crispy.internal.spring.bean;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.log.Call;
import dev.crispy.internal.spring.choice.Choice;
import dev.crispy.internal.spring.choice.ChosenBeans;
import dev.crispy.internal.spring.choice.CrispyProperties;
import dev.crispy.internal.spy.Settings;
import dev.crispy.internal.spy.Tap;
import dev.crispy.internal.spy.Taps;
import dev.crispy.internal.type.Types;
import dev.crispy.internal.value.Silence;
import dev.crispy.internal.world.Limits;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;

/** Crispy's part of one application context, as tests see it. A question about a parent's bean goes to the parent. */
public final class BeanSpies implements SmartInitializingSingleton, DisposableBean {
    public static final String NAME = "crispyBeanSpies";

    final ContextLifetime lifetime;
    final BeanTaps taps;

    private final ConfigurableApplicationContext context;
    private final DefaultListableBeanFactory factory;
    private final CrispyProperties properties;

    public BeanSpies(
            ConfigurableApplicationContext context,
            CrispyProperties properties,
            Function<Class<?>, Stream<Choice>> testChoices) {
        this.context = context;
        this.factory = (DefaultListableBeanFactory) context.getBeanFactory();
        this.properties = properties;
        this.lifetime = new ContextLifetime(properties.limits());
        this.taps = new BeanTaps(factory, new ChosenBeans(factory, properties, testChoices), lifetime);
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

    /** The bean's tap, attached now if need be. It is not held yet. */
    public Tap choose(String name) {
        return ownerOf(name).taps.choose(name);
    }

    /** The bean to inject, which {@code Crispy.spy} now knows. */
    public Object spiedBean(String name, Class<?> type) {
        Tap tap = choose(name);
        Object bean = factory.getBean(name);
        if (!type.isInstance(bean)) {
            throw new CrispyException("the bean " + name + " is of type "
                    + bean.getClass().getName() + ", not " + Types.nameOf(type) + ". Ask for one of its interfaces.");
        }
        taps.alias(bean, tap);
        return bean;
    }

    /** Null if nobody has chosen the bean and it is no double. */
    public @Nullable Tap existingTap(String name) {
        BeanSpies owner = ownerOf(name);
        Tap named = owner.taps.byName().get(name);
        return named != null || !owner.factory.containsSingleton(name) ? named : Taps.of(factory.getBean(name));
    }

    /** What the properties add to any test's choice of the bean. */
    public Settings settingsFor(String name, Tap tap) {
        return ownerOf(name).taps.settingsFor(name, tap);
    }

    public SortedSet<String> namesInUse() {
        SortedSet<String> names = parent().map(BeanSpies::namesInUse).orElseGet(TreeSet::new);
        taps.byName().forEach((name, tap) -> {
            if (tap.findLedger() != null) {
                names.add(name);
            }
        });
        return names;
    }

    public List<Call> startupCalls(String name) {
        BeanSpies owner = ownerOf(name);
        if (!owner.taps.watchesFromTheStart(name)) {
            throw new CrispyException(
                    "Cannot list the start-up messages of " + name + ": it was not spied on while the context started."
                            + " Name it in a @CrispySpy or in crispy.beans; a bean that a post-processor needs is made too early for that.");
        }
        Tap tap = owner.taps.byName().get(name);
        return tap == null ? List.of() : owner.lifetime.startupCalls(tap);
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
            if (isEnabled()) {
                taps.applyProperties();
            }
        }
    }

    @Override
    public void destroy() {
        Silence.run(() -> {
            lifetime.close();
            taps.close();
        });
    }

    boolean isEnabled() {
        return properties.enabled();
    }

    private BeanSpies ownerOf(String name) {
        return factory.containsLocalBean(name)
                ? this
                : parent().map(parent -> parent.ownerOf(name)).orElse(this);
    }

    private Optional<BeanSpies> parent() {
        return Optional.ofNullable(context.getParent())
                .filter(parent -> parent.containsBean(NAME))
                .map(BeanSpies::of);
    }
}
