package dev.crispy.internal.spring.choice;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Decides, while a context creates its beans, which of them anyone may want to spy on. */
public final class ChosenBeans {
    private record Candidate(String name, Class<?> type) {}

    private final DefaultListableBeanFactory factory;
    private final PropertyChoices properties;
    private final TestRequests tests;
    private final Map<Candidate, Boolean> decided = new ConcurrentHashMap<>();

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
        Candidate candidate = new Candidate(name, type);
        Boolean known = decided.get(candidate);
        if (known == null) {
            // An inner bean has no definition of its own, and nobody can ask for it.
            known = factory.containsLocalBean(name)
                    && (properties.chooses(name, type)
                            || tests.forBeansOf(type).anyMatch(request -> request.means(name, factory)));
            decided.put(candidate, known);
        }
        return known;
    }
}
