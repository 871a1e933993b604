package dev.crispy.internal.spring.sharing;

import dev.crispy.api.CrispyException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.test.context.bean.override.BeanOverrideHandler;
import org.springframework.test.context.bean.override.BeanOverrideStrategy;

/** Stops a shared context before it makes any bean, if one that the class mocks must not be real. Only the definitions show all names and types. */
final class DefinitionCheck implements BeanFactoryPostProcessor {
    private final SharingRun run;
    private final ClassOverrides overrides;
    private final List<BeanOverrideHandler> routed;
    private boolean hasVetoed;

    DefinitionCheck(SharingRun run, ClassOverrides overrides, List<BeanOverrideHandler> routed) {
        this.run = run;
        this.overrides = overrides;
        this.routed = routed;
    }

    boolean hasVetoed() {
        return hasVetoed;
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory factory) {
        for (BeanOverrideHandler mock : routed) {
            if (mock.getStrategy() != BeanOverrideStrategy.WRAP
                    && namesFor(mock, factory).anyMatch(name -> mustNotBeReal(name, mock, factory))) {
                run.vetoes.add(List.of(overrides.family(), mock));
                hasVetoed = true;
            }
        }
        if (hasVetoed) {
            CrispyException veto = new CrispyException(
                    "Crispy has called off the start of a shared context, because a mocked bean must not be real."
                            + " No test fails for that: the class keeps this mock in a context of its own.");
            veto.setStackTrace(new StackTraceElement[0]);
            throw veto;
        }
    }

    private boolean mustNotBeReal(String name, BeanOverrideHandler mock, ConfigurableListableBeanFactory factory) {
        return run.settings.exceptsBean(
                        Stream.concat(Stream.of(name), Arrays.stream(factory.getAliases(name))),
                        Objects.requireNonNullElse(factory.getType(name, false), Object.class))
                || !run.families()
                        .someClassLeavesReal(
                                overrides,
                                mock,
                                other -> namesFor(other, factory).anyMatch(name::equals));
    }

    private static Stream<String> namesFor(BeanOverrideHandler handler, ConfigurableListableBeanFactory factory) {
        return handler.getBeanName() != null
                ? Stream.of(handler.getBeanName()).filter(factory::containsBean)
                : Arrays.stream(factory.getBeanNamesForType(handler.getBeanType(), true, false))
                        .filter(name -> handler.getField() == null
                                || factory.isAutowireCandidate(
                                        name, new DependencyDescriptor(handler.getField(), true)));
    }
}
