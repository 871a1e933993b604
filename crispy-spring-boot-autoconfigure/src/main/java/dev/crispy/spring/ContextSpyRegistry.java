package dev.crispy.spring;

import dev.crispy.api.CrispyException;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Spy;
import dev.crispy.api.SpyOption;
import dev.crispy.internal.guard.ReentryGuard;
import dev.crispy.internal.query.SpyViews;
import dev.crispy.internal.source.SpyInstaller;
import dev.crispy.internal.spring.bean.BeanSpies;
import dev.crispy.internal.spring.bean.BeanTarget;
import dev.crispy.internal.spring.choice.BeanRequest;
import dev.crispy.internal.spy.Require;
import dev.crispy.internal.spy.SpyTarget;
import dev.crispy.internal.type.Types;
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
        return ReentryGuard.call(() -> {
            SpyTarget target = spies.existingTarget(name);
            if (target == null) {
                throw new CrispyException("Cannot use the spy of " + name + ": " + BeanTarget.NOT_CHOSEN);
            }
            return SpyViews.usable(target);
        });
    }

    @Override
    public <T> Spy<T> spyInto(Class<T> beanType, SpyOption... options) {
        String name = resolve("", beanType, "spy on");

        SpyTarget target = spies.choose(name);
        return ReentryGuard.call(
                () -> SpyViews.of(SpyInstaller.again(target, spies.settingsFor(name, target), options)));
    }

    @Override
    public Set<String> spiedBeanNames() {
        return ReentryGuard.call(() -> Collections.unmodifiableSet(spies.namesInUse()));
    }

    @Override
    public List<ReceivedMessage> startupMessages(Class<?> beanType) {
        String name = resolve("", beanType, "list the start-up messages of");
        return ReentryGuard.call(() -> List.copyOf(spies.startupCalls(name)));
    }

    private String resolve(String beanName, Class<?> beanType, String verb) {
        BeanRequest choice = BeanRequest.of(
                Require.notNull(beanName, "a bean name"), Require.notNull(beanType, "the type of a bean"));
        try {
            return spies.nameOf(choice);
        } catch (CrispyException refusal) {
            throw new CrispyException(
                    "Cannot " + verb + " " + Types.nameOf(beanType) + ": " + refusal.getMessage(), refusal.getCause());
        }
    }
}
