package dev.crispy.spring;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.spi.TestScope;
import dev.crispy.internal.world.TestTree;
import java.lang.reflect.Method;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.springframework.test.context.junit.jupiter.SpringExtension;

/** Resolves {@link CrispySpy} parameters, and notices when nothing has served the annotation. */
final class CrispySpyExtension implements ParameterResolver, BeforeEachCallback {
    @Override
    public void beforeEach(ExtensionContext context) {
        if (TestScope.current().filter(TestScope::isRunningTest).isEmpty()) {
            String declarations = SpyDeclaration.visibleFrom(context.getRequiredTestClass()).stream()
                    .map(SpyDeclaration::toString)
                    .collect(Collectors.joining(", "));
            throw new CrispyException(
                    "Cannot use @CrispySpy on " + declarations
                            + ": Crispy's TestExecutionListener did not run. Make this a Spring test,"
                            + " such as a @SpringBootTest, and give any @TestExecutionListeners mergeMode = MERGE_WITH_DEFAULTS.");
        }
    }

    /** JUnit allows one resolver for a parameter, so Spring keeps those that it would autowire anyway. */
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return pointOf(parameter).isPresent() && !new SpringExtension().supportsParameter(parameter, context);
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
        SpyDeclaration declaration = pointOf(parameter).orElseThrow();
        TestSpies spies = new TestSpies(SpringExtension.getApplicationContext(context));
        Object bean = spies.beanFor(declaration, context.getRequiredTestClass());
        boolean isForWholeClass =
                context.getTestMethod().isEmpty() && parameter.getDeclaringExecutable() instanceof Method;
        if (isForWholeClass) {
            spies.choose(declaration, context.getRequiredTestClass(), null);
            spies.holdFor(TestTree.current());
        }
        return bean;
    }

    private static Optional<SpyDeclaration> pointOf(ParameterContext parameter) {
        return SpyDeclaration.on(
                parameter.getParameter(), parameter.getDeclaringExecutable().getDeclaringClass());
    }
}
