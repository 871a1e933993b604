package dev.crispy.internal.base.value;

import java.lang.reflect.Modifier;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One named part of an object's state. Reading it runs no code of the application's.
 *
 * @param name empty for all that a holder such as an {@code Optional} has
 */
public record Property(String name, Function<Object, @Nullable Object> reader) {
    private static final Pattern SECRET = Pattern.compile("(?i)passw(or)?d|passphrase|secret(?!ar)|token(?!i[sz])");

    /** Whether a field's name says that its value must stay out of messages. A secretary and a tokenizer are no secrets. */
    public static boolean isSecret(String name) {
        return SECRET.matcher(name).find();
    }

    /** As {@link #isSecret}, for the key of a map. */
    public static boolean isSecretKey(@Nullable Object key) {
        return (key instanceof String text && isSecret(text))
                || (key instanceof Enum<?> constant && isSecret(constant.name()));
    }

    public @Nullable Object of(Object owner) {
        return reader.apply(owner);
    }

    /** The fields that are state: not the transient ones, an outer instance or what Kotlin computes lazily. */
    static List<Property> fieldsOf(Class<?> type) {
        return Fields.all(type).stream()
                .filter(field -> !Modifier.isTransient(field.getModifiers())
                        && (!field.isSynthetic() || field.getName().startsWith("val$"))
                        && !field.getType().getName().equals("kotlin.Lazy"))
                .map(field -> new Property(field.getName(), owner -> Fields.read(field, owner)))
                .toList();
    }
}
