package dev.crispy.spring;

import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Spy;
import dev.crispy.api.SpyOption;
import java.util.List;
import java.util.Set;

/** Finds the spies of beans. It is a bean itself: {@code @Autowired SpyRegistry spies}. */
public interface SpyRegistry {
    /**
     * Finds the spy of a bean that this test has chosen, or that the properties have.
     *
     * @param <T> the type of the bean
     * @param beanType picks the bean as autowiring would
     * @return the spy that {@code Crispy.spy(bean)} also gives
     */
    <T> Spy<T> spy(Class<T> beanType);

    /**
     * Finds a spy as {@link #spy(Class)} does, by name.
     *
     * @param <T> the type of the bean
     * @param beanName its name
     * @param beanType a type that it has
     * @return the spy
     */
    <T> Spy<T> spy(String beanName, Class<T> beanType);

    /**
     * Chooses a bean for the rest of this test. A bean that is chosen already keeps its spy, with the log and the stubs
     * cleared. Of a scoped or prototype bean that nobody chose before, the spy sees the instances made from now on.
     *
     * @param <T> the type of the bean
     * @param beanType picks the bean as autowiring would
     * @param options as for {@code Crispy.spyInto}
     * @return the spy
     */
    <T> Spy<T> spyInto(Class<T> beanType, SpyOption... options);

    /**
     * Lists the beans that are spied on in this test.
     *
     * @return their names, sorted
     */
    Set<String> spiedBeanNames();

    /**
     * Lists the calls that a bean received while the context started, up to the end of its application runners.
     *
     * @param beanType picks a bean that some {@code @CrispySpy} or property names
     * @return the same immutable list for every test
     */
    List<ReceivedMessage> startupMessages(Class<?> beanType);
}
