package dev.crispy.internal.spring.bean.transaction;

import dev.crispy.internal.spi.ContextScope;
import dev.crispy.internal.spi.TransactionHandle;
import dev.crispy.internal.spring.bean.reach.Proxies;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.transaction.ReactiveTransactionManager;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;

/** Connects one context's transaction managers to the {@link TransactionTracker}, and says where that is impossible. This class loads even if spring-tx is absent. */
public final class TransactionManagers {
    public static final boolean ARE_POSSIBLE = ClassUtils.isPresent(
            "org.springframework.transaction.TransactionManager", TransactionManagers.class.getClassLoader());

    private static final String REACTIVE =
            "the context has a reactive transaction manager, whose transactions belong to no thread. Read the data instead.";

    private final DefaultListableBeanFactory factory;
    private final boolean isEnabled;

    /** What every call gets in a context with a reactive manager; otherwise null. */
    private volatile @Nullable TransactionHandle reactive;

    public TransactionManagers(DefaultListableBeanFactory factory, ContextScope scope, boolean isEnabled) {
        this.factory = factory;
        this.isEnabled = isEnabled;
        scope.reportTransactions(this::current, this::obstacle);
    }

    /** Whether this thread is in a transaction, observed or not. */
    public static boolean isAnyActive() {
        return ARE_POSSIBLE && TransactionSynchronizationManager.isActualTransactionActive();
    }

    /** Adds the listener if the bean is a transaction manager. */
    public void follow(Object bean) {
        if (!ARE_POSSIBLE || !(bean instanceof TransactionManager)) {
            return;
        }
        Object own = Proxies.implementationOf(bean);
        if (own instanceof ReactiveTransactionManager) {
            reactive = TransactionHandle.unobserved(REACTIVE);
        } else {
            TransactionTracker.follow(own);
        }
    }

    /** Why the transactions of the context's managers cannot be followed; empty if they can, or if it has none. */
    public Optional<String> obstacleInManagers() {
        return managerNames().isEmpty() ? Optional.empty() : Optional.ofNullable(obstacle());
    }

    /** This thread's transaction; null for none. */
    public @Nullable TransactionHandle current() {
        TransactionHandle unknown = reactive;
        return unknown != null || !ARE_POSSIBLE ? unknown : TransactionTracker.current();
    }

    private @Nullable String obstacle() {
        List<String> names = managerNames();
        if (!isEnabled) {
            return "crispy.enabled is false, so no transaction is observed. Remove that property.";
        }
        if (names.isEmpty()) {
            return "the context has no transaction manager, so no call could run in a transaction. Test this in a context that has one.";
        }
        // A lazy manager that nobody has used has run no transaction, and must not be created.
        return names.stream()
                .filter(this::exists)
                .filter(name -> !TransactionTracker.follows(Proxies.implementationOf(factory.getBean(name))))
                .map(
                        name -> factory.getBean(name) instanceof ReactiveTransactionManager
                                ? REACTIVE
                                : "Crispy cannot observe the transaction manager " + name
                                        + ". It follows real ones that extend AbstractPlatformTransactionManager. Read the data instead.")
                .findFirst()
                .orElse(null);
    }

    private List<String> managerNames() {
        if (!ARE_POSSIBLE) {
            return List.of();
        }
        return List.of(
                BeanFactoryUtils.beanNamesForTypeIncludingAncestors(factory, TransactionManager.class, true, false));
    }

    private boolean exists(String name) {
        for (BeanFactory each = factory;
                each instanceof DefaultListableBeanFactory level;
                each = level.getParentBeanFactory()) {
            if (level.containsLocalBean(name)) {
                return level.containsSingleton(name);
            }
        }
        return false;
    }
}
