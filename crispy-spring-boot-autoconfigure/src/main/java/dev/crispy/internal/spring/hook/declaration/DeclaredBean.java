package dev.crispy.internal.spring.hook.declaration;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spring.bean.BeanSpies;
import dev.crispy.internal.spring.choice.BeanRequest;
import dev.crispy.spring.CrispySpy;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;

/** The bean that a {@link CrispySpy} means in one context. */
public record DeclaredBean(SpyDeclaration declaration, BeanSpies spies, String name, Class<?> type) {

    public static DeclaredBean of(SpyDeclaration declaration, BeanSpies spies, Class<?> containingClass) {
        return declaration.attempt(() -> {
            if (declaration.element() instanceof Field field && Modifier.isStatic(field.getModifiers())) {
                throw new CrispyException("it is static, but a spy is chosen for each test. Remove static.");
            }
            BeanRequest request = declaration.requestIn(containingClass);
            return new DeclaredBean(declaration, spies, spies.nameOf(request), request.type());
        });
    }

    /** The object to inject, which {@code Crispy.spy} now knows. */
    public Object instance() {
        return declaration.attempt(() -> spies.spiedBean(name, type));
    }

    public ChosenSpies.Choice choice() {
        return declaration.attempt(() -> {
            SpyHandle spy = spies.choose(name, type);
            return new ChosenSpies.Choice(declaration, spy, spies.settingsFor(name, spy));
        });
    }
}
