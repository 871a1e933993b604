package dev.crispy.internal.spring.hook;

import dev.crispy.api.CrispyException;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Spy;
import dev.crispy.api.SpyOption;
import dev.crispy.internal.jvm.type.Require;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spring.bean.BeanSpies;
import dev.crispy.internal.spring.choice.BeanRequest;
import dev.crispy.spring.SpyRegistry;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** The registry of one application context and its parents. */
final class ContextSpyRegistry implements SpyRegistry {
    private final BeanSpies spies;

    ContextSpyRegistry(BeanSpies spies) {
        this.spies = spies;
    }

    @Override
    public <T> Spy<T> spy(Class<T> beanType) {
        return spy("", beanType);
    }

    @Override
    public <T> Spy<T> spy(String beanName, Class<T> beanType) {
        String name = resolve(beanName, beanType, "get the spy of");
        SpyHandle spy = spies.existingSpy(name, beanType);
        if (spy == null) {
            throw new CrispyException("Cannot use the spy of " + name + ": " + SpyHandle.NOT_CHOSEN);
        }
        return spy.spy();
    }

    @Override
    public <T> Spy<T> spyInto(Class<T> beanType, SpyOption... options) {
        String name = resolve("", beanType, "spy on");
        SpyHandle spy = spies.choose(name, beanType);
        return spy.spyAfresh(spies.settingsFor(name, spy), options);
    }

    @Override
    public Set<String> spiedBeanNames() {
        return Collections.unmodifiableSet(spies.namesInUse());
    }

    @Override
    public List<ReceivedMessage> startupMessages(Class<?> beanType) {
        return spies.startupCalls(resolve("", beanType, "list the start-up messages of"));
    }

    private String resolve(String beanName, Class<?> beanType, String verb) {
        BeanRequest request = BeanRequest.of(
                Require.notNull(beanName, "a bean name"), Require.notNull(beanType, "the type of a bean"));
        try {
            return spies.nameOf(request);
        } catch (CrispyException refusal) {
            throw new CrispyException(
                    "Cannot " + verb + " " + Types.nameOf(beanType) + ": " + refusal.getMessage(), refusal.getCause());
        }
    }
}
