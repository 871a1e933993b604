package dev.crispy.internal.spring.sharing.inspect;

import dev.crispy.internal.base.value.ClassOrigins;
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
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * Finds the beans that can reach a given singleton, called its holders. It also keeps the state that each of the
 * application's beans had right after the start.
 */
public final class DependentBeans {
    private final DefaultListableBeanFactory factory;

    private final Set<Object> allBeans = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Map<String, BeanState> atStart = new HashMap<>();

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
                for (Object part : state.parts) {
                    if (part instanceof ObjectFactory
                            || (part != null && state.hasLookedInto(part) && hasTheContext(part))
                            || (AopUtils.isAopProxy(part)
                                    && part instanceof Advised proxy
                                    && !proxy.getTargetSource().isStatic())) {
                        seekers.add(name);
                    } else if (names.containsKey(part)) {
                        referrers
                                .computeIfAbsent(names.get(part), unused -> new HashSet<>())
                                .add(name);
                    }
                }
            });
        }
    }

    /** The application's singletons that reach the bean, directly or through others, but not through the mocked ones. */
    public Set<String> of(String bean, Set<String> mocked) {
        return reaching(bean, mocked)
                .filter(each -> !each.name().equals(bean) && isApplications(each))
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

    /** True if each holder has the state that it had at the start. A bean that was created later counts as changed. */
    public boolean areUnchanged(Set<String> holders) {
        return holders.stream()
                .allMatch(name -> stateOf(name).stream()
                        .allMatch(now ->
                                atStart.containsKey(name) && atStart.get(name).isSameAs(now)));
    }

    /** The holders, and the objects that they consist of. */
    public List<Object> partsOf(Set<String> holders) {
        return holders.stream()
                .flatMap(name -> Stream.ofNullable(atStart.get(name)))
                .flatMap(state -> state.parts.stream())
                .filter(Objects::nonNull)
                .toList();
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
        return found.stream().filter(factory::containsSingleton).map(name -> new RealBean(factory, name));
    }

    /**
     * True if the object has a field that can look up beans. The declared type decides, because an
     * {@code ApplicationEventPublisher} field holds the context too.
     */
    private boolean hasTheContext(Object part) {
        return ClassOrigins.isApplications(part.getClass())
                && Types.hierarchy(part.getClass()).stream()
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
