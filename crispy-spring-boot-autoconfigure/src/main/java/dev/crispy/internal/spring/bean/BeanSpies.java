package dev.crispy.internal.spring.bean;

import dev.crispy.api.CrispyException;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.internal.guard.ReentryGuard;
import dev.crispy.internal.spi.ContextScope;
import dev.crispy.internal.spring.choice.BeanRequest;
import dev.crispy.internal.spring.choice.ChosenBeans;
import dev.crispy.internal.spring.choice.CrispyProperties;
import dev.crispy.internal.spy.Settings;
import dev.crispy.internal.spy.SpyTarget;
import dev.crispy.internal.spy.SpyTargets;
import dev.crispy.internal.type.Types;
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
import org.springframework.boot.availability.AvailabilityChangeEvent;
import org.springframework.boot.availability.ReadinessState;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextRefreshedEvent;

/** Crispy's part of one application context, as tests see it. A question about a parent's bean goes to the parent. */
public final class BeanSpies implements SmartInitializingSingleton, DisposableBean {
    public static final String NAME = "crispyBeanSpies";

    public final ContextScope lifetime;
    final BeanTargets targets;

    private final ConfigurableApplicationContext context;
    private final DefaultListableBeanFactory factory;
    private final CrispyProperties properties;

    public BeanSpies(
            ConfigurableApplicationContext context,
            CrispyProperties properties,
            Function<Class<?>, Stream<BeanRequest>> testChoices) {
        this.context = context;
        this.factory = (DefaultListableBeanFactory) context.getBeanFactory();
        this.properties = properties;
        this.lifetime = new ContextScope(properties.strict(), properties.maxMessages());
        factory.setApplicationStartup(new BeanCreationBracket(factory.getApplicationStartup(), lifetime));
        this.targets = new BeanTargets(factory, new ChosenBeans(factory, properties, testChoices), lifetime);
    }

    public static BeanSpies of(ApplicationContext context) {
        return context.getBean(NAME, BeanSpies.class);
    }

    public Limits limits() {
        return properties.limits();
    }

    /** A refusal's message completes "Cannot ...:". */
    public String nameOf(BeanRequest choice) {
        if (!isEnabled()) {
            throw new CrispyException("crispy.enabled is false, so no bean is spied on. Remove that property.");
        }
        return choice.resolve(factory);
    }

    /** The bean's target, attached now if need be. It is not held yet. */
    public SpyTarget choose(String name) {
        return ownerOf(name).targets.choose(name);
    }

    /** The bean to inject, which {@code Crispy.spy} now knows. */
    public Object spiedBean(String name, Class<?> type) {
        SpyTarget target = choose(name);
        Object bean = factory.getBean(name);
        if (!type.isInstance(bean)) {
            throw new CrispyException("the bean " + name + " is of type "
                    + bean.getClass().getName() + ", not " + Types.nameOf(type) + ". Ask for one of its interfaces.");
        }
        targets.alias(bean, target);
        return bean;
    }

    /** Null if nobody has chosen the bean and it is no double. */
    public @Nullable SpyTarget existingTarget(String name) {
        BeanSpies owner = ownerOf(name);
        SpyTarget named = owner.targets.byName().get(name);
        return named != null || !owner.factory.containsSingleton(name) ? named : SpyTargets.of(factory.getBean(name));
    }

    /** What the properties add to any test's choice of the bean. */
    public Settings settingsFor(String name, SpyTarget target) {
        return ownerOf(name).targets.settingsFor(name, target);
    }

    public SortedSet<String> namesInUse() {
        SortedSet<String> names = parent().map(BeanSpies::namesInUse).orElseGet(TreeSet::new);
        targets.byName().forEach((name, target) -> {
            if (target.findRecording() != null) {
                names.add(name);
            }
        });
        return names;
    }

    public List<ReceivedMessage> startupCalls(String name) {
        BeanSpies owner = ownerOf(name);
        if (!owner.targets.watchesFromTheStart(name)) {
            throw new CrispyException(
                    "Cannot list the start-up messages of " + name + ": it was not spied on while the context started."
                            + " Name it in a @CrispySpy or in crispy.beans; a bean that a post-processor needs is made too early for that.");
        }
        SpyTarget target = owner.targets.byName().get(name);
        return target == null ? List.of() : owner.lifetime.startupCalls(target);
    }

    /** Registered this late so as to come after the application's own listeners. */
    @Override
    public void afterSingletonsInstantiated() {
        context.addApplicationListener(event -> {
            if (!lifetime.hasStarted() && endsStartup(event)) {
                endStartup();
            }
        });
    }

    /** A test calls this too, since an application may deliver its events late, on other threads. */
    public synchronized void endStartup() {

        if (!lifetime.hasStarted()) {
            lifetime.endStartup();
            if (isEnabled()) {
                targets.applyProperties();
            }
        }
    }

    @Override
    public void destroy() {
        ReentryGuard.run(() -> {
            lifetime.close();
            targets.close();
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

    private boolean endsStartup(ApplicationEvent event) {
        return context.containsLocalBean("springApplicationArguments")
                ? event instanceof AvailabilityChangeEvent<?> change
                        && change.getState() == ReadinessState.ACCEPTING_TRAFFIC
                : event instanceof ContextRefreshedEvent;
    }
}
