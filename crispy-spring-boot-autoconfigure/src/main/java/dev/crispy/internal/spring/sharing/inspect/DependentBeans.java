package dev.crispy.internal.spring.sharing.inspect;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.base.value.Fields;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spring.bean.reach.Proxies;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.util.ClassUtils;

/**
 * Finds the beans that can reach a given singleton, called its holders. It also keeps the state that each of the
 * application's beans had right after the start.
 */
public final class DependentBeans {
    private final DefaultListableBeanFactory factory;

    private final Set<Object> allBeans = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Map<String, BeanState> atStart = new ConcurrentHashMap<>();

    /** While Spring has paused the context: the changes that its beans had before. Otherwise null. */
    private volatile @Nullable Map<String, Optional<String>> beforePause;

    /**
     * For each bean, the beans whose fields refer to it. This adds to Spring's own dependencies, which cover only
     * injected references.
     */
    private final Map<String, Set<String>> referrers = new HashMap<>();

    /** The beans that can look up any other. */
    private final Set<String> seekers = new HashSet<>();

    public DependentBeans(DefaultListableBeanFactory factory) {
        this.factory = factory;

        IdentityHashMap<Object, String> names = new IdentityHashMap<>();
        for (String name : factory.getSingletonNames()) {
            Object bean = factory.getSingleton(name);
            Stream.ofNullable(bean)
                    .flatMap(each -> Stream.of(each, Proxies.implementationOf(each)))
                    .forEach(each -> names.put(each, name));
        }
        allBeans.addAll(names.keySet());
        for (String name : factory.getSingletonNames()) {
            stateOf(name).ifPresent(state -> {
                atStart.put(name, state);
                state.parts().forEach(part -> {
                    Stream.ofNullable(names.get(part)).forEach(target -> noteReference(name, target));
                    typeLookedUpBy(part).ifPresent(type -> noteLookUp(name, type));
                });
                if (state.ownParts().anyMatch(DependentBeans::hasTheContext)) {
                    seekers.add(name);
                }
            });
        }
        atStart.keySet().forEach(this::noteCallsToBeanMethods);
    }

    /** Whoever has a proxied configuration, as a lambda in it does, can get its beans by calling its {@code @Bean} methods. */
    private void noteCallsToBeanMethods(String configuration) {
        boolean isHeld =
                referrers.getOrDefault(configuration, Set.of()).stream().anyMatch(each -> !each.equals(configuration));
        if (isHeld
                && ClassOrigins.isCglib(new RealBean(factory, configuration)
                        .implementation()
                        .getClass()
                        .getName())) {
            for (String product : factory.getBeanDefinitionNames()) {
                if (configuration.equals(factory.getBeanDefinition(product).getFactoryBeanName())) {
                    noteReference(configuration, product);
                }
            }
        }
    }

    /**
     * The application's singletons that reach the bean, directly or through others, but not through the mocked ones. A
     * bean that is not mocked is its own holder: as a spy it may remember what its stubbed methods have answered.
     */
    public Set<String> of(String bean, Set<String> mocked) {
        return reaching(bean, mocked)
                .filter(each -> !mocked.contains(each.name()) && isApplications(each))
                .map(RealBean::name)
                .collect(Collectors.toSet());
    }

    /** The bean and all singletons that reach it, those of libraries too. */
    public Stream<RealBean> withAllThatReach(String bean) {
        return reaching(bean, Set.of());
    }

    public boolean isApplications(RealBean bean) {
        return Stream.ofNullable(factory.getSingleton(bean.name()))
                .anyMatch(each -> ClassOrigins.isApplications(
                        Proxies.implementationOf(each).getClass()));
    }

    /** Says how the bean differs from its state at the start; empty if it does not. */
    public Optional<String> changeIn(String name) {
        Map<String, Optional<String>> paused = beforePause;
        if (paused != null && paused.containsKey(name)) {
            return paused.getOrDefault(name, Optional.empty());
        }
        BeanState earlier = atStart.get(name);
        return stateOf(name)
                .flatMap(now -> earlier == null
                        ? Optional.of(name + " was created after the start")
                        : now.changeSince(earlier).map(change -> name + "." + change));
    }

    /** The holders, and the objects that they refer to now. */
    public List<Object> partsOf(Set<String> holders) {
        return holders.stream()
                .flatMap(name -> stateOf(name).stream())
                .flatMap(BeanState::parts)
                .toList();
    }

    void pause() {
        beforePause = atStart.keySet().stream().collect(Collectors.toMap(name -> name, this::changeIn));
    }

    /** Takes the present state as that of the start, for each bean that only stopping and restarting has changed. */
    void resume() {
        Map<String, Optional<String>> paused = beforePause;
        if (paused != null) {
            paused.forEach((name, change) ->
                    stateOf(name).filter(unused -> change.isEmpty()).ifPresent(now -> atStart.put(name, now)));
        }
        beforePause = null;
    }

    private void noteReference(String from, String to) {
        referrers.computeIfAbsent(to, unused -> new HashSet<>()).add(from);
    }

    /** Of a bean that does not exist yet it is unknown what it will reach, so looking one up may lead anywhere. */
    private void noteLookUp(String from, Class<?> type) {
        boolean isUnspecific = type.isArray()
                || Stream.of(List.class, Set.class, Map.class, Optional.class).anyMatch(type::isAssignableFrom);
        List<String> found = isUnspecific ? List.of() : List.of(factory.getBeanNamesForType(type, true, false));
        if (isUnspecific || !found.stream().allMatch(factory::containsSingleton)) {
            seekers.add(from);
        }
        found.forEach(to -> noteReference(from, to));
    }

    /** What an {@code ObjectProvider} or the proxy of a {@code @Lazy} injection gives; {@code Object} if that is unknown. */
    private static Optional<Class<?>> typeLookedUpBy(Object part) {
        if (part instanceof ObjectFactory) {
            return Optional.of(Fields.valuesOf(part).stream()
                    .filter(DependencyDescriptor.class::isInstance)
                    .<Class<?>>map(point -> ((DependencyDescriptor) Objects.requireNonNull(point)).getDependencyType())
                    .findFirst()
                    .orElse(Object.class));
        }
        return AopUtils.isAopProxy(part)
                        && part instanceof Advised proxy
                        && !proxy.getTargetSource().isStatic()
                ? Optional.of(Objects.requireNonNullElse(proxy.getTargetSource().getTargetClass(), Object.class))
                : Optional.empty();
    }

    private Stream<RealBean> reaching(String bean, Set<String> mocked) {
        Set<String> found = new LinkedHashSet<>();
        Deque<String> due = new ArrayDeque<>(List.of(bean));
        due.addAll(seekers);
        while (!due.isEmpty()) {
            String name = due.pop();
            if ((name.equals(bean) || !mocked.contains(name)) && found.add(name)) {
                Collections.addAll(due, factory.getDependentBeans(name));
                due.addAll(referrers.getOrDefault(name, Set.of()));
            }
        }
        return found.stream()
                .filter(name -> factory.containsSingleton(name) && !name.equals(PauseTracker.NAME))
                .map(name -> new RealBean(factory, name));
    }

    /**
     * True if the object has a field that can look up beans. The declared type decides, because an
     * {@code ApplicationEventPublisher} field holds the context too.
     */
    private static boolean hasTheContext(Object part) {
        return ClassOrigins.isApplications(part.getClass())
                && Types.hierarchy(ClassUtils.getUserClass(part)).stream()
                        .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
                        .anyMatch(field -> BeanFactory.class.isAssignableFrom(field.getType()));
    }

    /** A Mockito spy has the fields of the bean that it copied. */
    private Optional<BeanState> stateOf(String name) {
        return Optional.ofNullable(factory.getSingleton(name))
                .map(Proxies::implementationOf)
                .filter(bean -> ClassOrigins.isApplications(bean.getClass()))
                .map(bean -> new BeanState(bean, allBeans));
    }
}
