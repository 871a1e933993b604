package dev.crispy.internal.spring.hook;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spring.bean.BeanSpies;
import dev.crispy.internal.spring.choice.ParameterInterceptingResolver;
import dev.crispy.internal.spring.hook.declaration.AnnotatedFields;
import dev.crispy.internal.spring.hook.declaration.ChosenSpies;
import dev.crispy.internal.spring.hook.declaration.DeclaredBean;
import dev.crispy.internal.spring.hook.declaration.SpyDeclaration;
import dev.crispy.spring.CrispyDouble;
import dev.crispy.spring.CrispySpy;
import java.lang.reflect.Field;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.MethodParameter;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.annotation.AnnotatedElementUtils;

/** Serves {@link CrispySpy} wherever Spring does the injecting: on the fields of beans, and on autowired parameters. */
final class SpyInjector implements BeanPostProcessor, PriorityOrdered, SmartInitializingSingleton {
    private final BeanSpies spies;
    private final DefaultListableBeanFactory factory;
    private final ChosenSpies ofEveryTest;
    private final Queue<Runnable> postponed = new ConcurrentLinkedQueue<>();

    SpyInjector(BeanSpies spies) {
        this.spies = spies;
        this.factory = spies.factory();
        this.ofEveryTest = new ChosenSpies((spy, settings) -> {
            spy.prepare(settings);
            spy.subscribe(spies.scope, settings);
        });
        factory.setAutowireCandidateResolver(
                new ParameterInterceptingResolver(factory.getAutowireCandidateResolver(), this::resolve));
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        // Skip the test instance, which Spring's test framework initializes under a name with this suffix.
        if (!name.endsWith(AutowireCapableBeanFactory.ORIGINAL_INSTANCE_SUFFIX)) {
            AnnotatedFields.of(bean.getClass(), CrispySpy.class).forEach(field -> injectSpy(field, bean, name));
            AnnotatedFields.of(bean.getClass(), CrispyDouble.class).forEach(field -> injectDouble(field, bean));
        }
        return bean;
    }

    @Override
    public void afterSingletonsInstantiated() {
        postponed.forEach(Runnable::run);
        postponed.clear();
    }

    private void injectSpy(Field field, Object bean, String owner) {
        SpyDeclaration declaration =
                SpyDeclaration.on(field, field.getDeclaringClass()).orElseThrow();
        String wanted = declaration.attempt(() -> spies.nameOf(declaration.requestIn(bean.getClass())));
        Runnable injection = () -> {
            // A record component's annotation is on its constructor parameter too, which has been served already.
            if (!field.getDeclaringClass().isRecord()) {
                AnnotatedFields.write(field, bean, provideToBean(declaration, bean.getClass()));
            }
        };
        // The wanted bean comes from a @Bean method of this very configuration, which must be initialized first.
        if (factory.containsBeanDefinition(wanted)
                && owner.equals(factory.getBeanDefinition(wanted).getFactoryBeanName())) {
            postponed.add(injection);
        } else {
            injection.run();
        }
    }

    /**
     * Injects the existing double into a bean's field. This happens under Cucumber, which makes a bean of the test
     * class that declares the double.
     */
    private void injectDouble(Field field, Object bean) {
        String name = Objects.requireNonNull(AnnotatedElementUtils.getMergedAnnotation(field, CrispyDouble.class))
                .value();
        Object made = name.isBlank()
                ? factory.resolveDependency(new DependencyDescriptor(field, false), null)
                : factory.getSingleton(factory.canonicalName(name));
        SpyHandle spy = SpyHandle.of(made);
        if (made == null || spy == null || !spy.isDouble()) {
            throw new CrispyException(
                    "Cannot use @CrispyDouble on " + AnnotatedFields.describe(field)
                            + ": Spring replaces beans only for the fields of a test class. Move it there, or return doubleOf from a @Bean method.");
        }
        AnnotatedFields.write(field, bean, made);
    }

    private @Nullable Object resolve(MethodParameter parameter, @Nullable String beanName) {
        Class<?> containing = parameter.getContainingClass();
        return SpyDeclaration.on(parameter.getParameter(), parameter.getDeclaringClass())
                .map(declaration -> beanName == null
                        ? TestSpies.provide(declaration, spies, containing)
                        : provideToBean(declaration, containing))
                .orElse(null);
    }

    private Object provideToBean(SpyDeclaration declaration, Class<?> containingClass) {
        DeclaredBean bean = DeclaredBean.of(declaration, spies, containingClass);
        Object instance = bean.instance();
        ofEveryTest.add(bean.choice());
        return instance;
    }
}
