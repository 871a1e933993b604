package dev.crispy.internal.spring.choice;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * Caches the classes of a context's beans, as far as they are known without creating any. Spring would compute them
 * again for each question.
 */
final class BeanTypes {
    private final String[] names;
    private final @Nullable Class<?>[] types;

    BeanTypes(DefaultListableBeanFactory factory) {
        this.names = BeanFactoryUtils.beanNamesForTypeIncludingAncestors(factory, Object.class, true, false);
        this.types = new Class<?>[names.length];
        for (int i = 0; i < names.length; i++) {
            types[i] = factory.getType(names[i], false);
        }
    }

    /** Whether the bean is known to be of the type, and no other is. */
    boolean isOnlyOne(String name, Class<?> type) {
        boolean isOne = false;
        for (int i = 0; i < names.length; i++) {
            Class<?> each = types[i];
            if (each != null && type.isAssignableFrom(each)) {
                if (!names[i].equals(name)) {
                    return false;
                }
                isOne = true;
            }
        }
        return isOne;
    }
}
