package dev.crispy.internal.spring.choice;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartFactoryBean;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Decides, while a context creates its beans, which of them anyone may want to spy on. */
public final class ChosenBeans {

    private final DefaultListableBeanFactory factory;
    private final PropertyChoices properties;
    private final TestRequests tests;
    private final Map<List<?>, Boolean> decided = new ConcurrentHashMap<>();
    private volatile @Nullable BeanTypes types;

    public ChosenBeans(DefaultListableBeanFactory factory, CrispyProperties properties, TestRequests tests) {
        this.factory = factory;
        this.properties = new PropertyChoices(properties, factory);
        this.tests = tests;
    }

    public TestRequests tests() {
        return tests;
    }

    public PropertyChoices byProperties() {
        return properties;
    }

    public boolean include(String name, Class<?> type) {
        List<?> candidate = List.of(name, type);
        Boolean known = decided.get(candidate);
        if (known == null) {
            // An inner bean has no definition of its own, and nobody can ask for it.
            known = factory.containsLocalBean(name)
                    && (properties.chooses(name, type)
                            || tests.forBeansOf(type).anyMatch(request -> isMeant(name, request)));
            decided.put(candidate, known);
        }
        return known;
    }

    /** Whether some test class asks to watch the bean's publishers. */
    public boolean haveResultsFollowed(String name, Class<?> type) {
        return factory.containsLocalBean(name)
                && tests.forBeansOf(type).anyMatch(request -> request.followsResults() && isMeant(name, request));
    }

    /**
     * True if a factory bean made the object in addition to its main product. Such an object gets a spy of its own when
     * a test asks for one.
     */
    public boolean isSideProduct(Object made, String name) {
        return factory.containsSingleton(name)
                && factory.getSingleton(name) instanceof SmartFactoryBean<?> maker
                && maker.getObjectType() != null
                && !maker.getObjectType().isInstance(made);
    }

    private boolean isMeant(String name, BeanRequest request) {
        // Skip the shortcut if there is a temporary class loader: load-time weaving is on, and the bean classes must
        // not be loaded yet.
        return (request.name().isEmpty()
                        && factory.getTempClassLoader() == null
                        && types().isOnlyOne(name, request.type())
                        && factory.isAutowireCandidate(name, request.target()))
                || request.means(name, factory);
    }

    private BeanTypes types() {
        BeanTypes known = types == null ? new BeanTypes(factory) : types;
        types = known;
        return known;
    }
}
