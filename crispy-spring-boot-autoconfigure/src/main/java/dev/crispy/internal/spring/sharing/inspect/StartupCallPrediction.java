package dev.crispy.internal.spring.sharing.inspect;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.type.Types;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * Predicts from the bean definitions which beans may be called while a context starts, so that only those are woven and
 * recorded. It may be wrong, so no loan relies on it: an unrecorded bean is checked again before it is lent.
 */
public final class StartupCallPrediction {
    private final Set<Class<?>> classes = new LinkedHashSet<>();

    /** The names of the types that the application's beans and their {@code @Bean} methods ask for. */
    private final Set<String> injected = new HashSet<>();

    private final boolean canLookUp;

    public StartupCallPrediction(DefaultListableBeanFactory factory) {
        for (String name : factory.getBeanDefinitionNames()) {
            Class<?> type = factory.getType(name, false);
            if (type != null && !type.isInterface() && classes.add(type) && ClassOrigins.isApplications(type)) {
                MockCompatibility.injectionPointsOf(type)
                        .forEach(point -> injected.addAll(MockCompatibility.namesIn(point)));
            }
        }
        this.canLookUp = injected.stream()
                .anyMatch(name -> name.matches(".*(ApplicationContext|BeanFactory|ObjectProvider|ObjectFactory)"));
    }

    public Stream<Class<?>> classes() {
        return classes.stream();
    }

    /** Whether another bean or a framework is likely to call a bean of this class, or it has code of its own to run. */
    public boolean mayBeCalled(Class<?> type) {
        return canLookUp
                || Types.hierarchy(type).stream()
                        .filter(each -> each != Object.class)
                        .anyMatch(each -> !ClassOrigins.isApplications(each)
                                || injected.contains(each.getName())
                                || MockCompatibility.injectionPointsOf(each)
                                        .anyMatch(point -> !(point instanceof Class<?> plain
                                                && BeanUtils.isSimpleValueType(plain)))
                                || Arrays.stream(each.getDeclaredMethods())
                                        .anyMatch(method -> method.getAnnotations().length > 0));
    }
}
