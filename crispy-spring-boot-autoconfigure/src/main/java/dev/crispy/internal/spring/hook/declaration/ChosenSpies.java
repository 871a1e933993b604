package dev.crispy.internal.spring.hook.declaration;

import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spi.SpySettings;
import dev.crispy.internal.spring.bean.BeanSpy;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** The spies that one test, one class or one context has chosen. Several declarations for one bean add up. */
public final class ChosenSpies {
    /** One declaration, with the spy that it has led to and the settings that the properties give that spy. */
    public record Choice(SpyDeclaration declaration, SpyHandle spy, SpySettings base) {

        public boolean isOfAClosedContext() {
            BeanSpy bean = BeanSpy.of(spy);
            return bean != null && bean.isClosed();
        }
    }

    private final BiConsumer<SpyHandle, SpySettings> subscriber;
    private final Map<List<Object>, Choice> choices = new LinkedHashMap<>();
    private final Map<SpyHandle, SpySettings> settings = new HashMap<>();

    public ChosenSpies(BiConsumer<SpyHandle, SpySettings> subscriber) {
        this.subscriber = subscriber;
    }

    /** Subscribes to the spy at once. Adding the same choice again changes nothing. */
    public synchronized void add(Choice choice) {
        List<Object> key = List.of(choice.declaration.element(), choice.spy);
        if (!choices.containsKey(key)) {
            SpySettings sum = choice.declaration.applyTo(settings.getOrDefault(choice.spy, choice.base));
            choice.declaration.attempt(() -> {
                subscriber.accept(choice.spy, sum);
                return sum;
            });
            choices.put(key, choice);
            settings.put(choice.spy, sum);
        }
    }

    public synchronized List<Choice> all() {
        return List.copyOf(choices.values());
    }
}
