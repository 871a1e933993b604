package dev.crispy.internal.spring.hook;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.spi.TestScope;
import dev.crispy.internal.spring.bean.BeanSpies;
import dev.crispy.internal.spring.choice.search.SpringTests;
import dev.crispy.internal.spring.hook.declaration.SpyDeclaration;
import dev.crispy.spring.CrispySpy;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.springframework.test.context.junit.jupiter.SpringExtension;

/** Resolves {@link CrispySpy} parameters, and fails the test if Crispy's Spring listener did not run. */
public final class CrispySpyExtension implements ParameterResolver, BeforeEachCallback {
    private final ParameterResolver spring = new SpringExtension();

    /** The same scope as Spring's extension, so that all of a constructor's parameters come from one context. */
    @Override
    public ExtensionContextScope getTestInstantiationExtensionContextScope(ExtensionContext root) {
        return spring.getTestInstantiationExtensionContextScope(root);
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        if (TestScope.current().filter(TestScope::isRunningTest).isEmpty()) {
            String declarations = context.getRequiredTestInstances().getAllInstances().stream()
                    .flatMap(instance -> SpyDeclaration.of(instance.getClass()).stream())
                    .map(SpyDeclaration::toString)
                    .collect(Collectors.joining(", "));
            throw new CrispyException(
                    "Cannot use @CrispySpy on " + declarations + ": Crispy's TestExecutionListener did not run. "
                            + (SpringTests.usesSpringExtension(context.getRequiredTestInstances()
                                            .getAllInstances()
                                            .get(0)
                                            .getClass())
                                    ? "Give @TestExecutionListeners mergeMode = MERGE_WITH_DEFAULTS."
                                    : "Make this a Spring test, such as a @SpringBootTest."));
        }
    }

    /** JUnit allows one resolver for a parameter. Those that Spring claims come to {@link SpyInjector}. */
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return declarationOf(parameter).isPresent() && !spring.supportsParameter(parameter, context);
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
        SpyDeclaration declaration = declarationOf(parameter).orElseThrow();
        BeanSpies spies = TestSpies.spiesIn(SpringExtension.getApplicationContext(context), declaration);
        return TestSpies.provide(declaration, spies, context.getRequiredTestClass());
    }

    private static Optional<SpyDeclaration> declarationOf(ParameterContext parameter) {
        return SpyDeclaration.on(
                parameter.getParameter(), parameter.getDeclaringExecutable().getDeclaringClass());
    }
}
