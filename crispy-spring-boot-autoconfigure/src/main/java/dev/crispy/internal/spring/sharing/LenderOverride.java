package dev.crispy.internal.spring.sharing;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.spi.MockitoMocks;
import java.util.Arrays;
import java.util.List;
import org.mockito.Answers;
import org.mockito.MockingDetails;
import org.mockito.Mockito;
import org.mockito.invocation.Invocation;
import org.mockito.invocation.MockHandler;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * A mock or a double that Spring itself put into a lender's context, with the calls that it received during the start.
 * A borrower declares the same override, and gets this object.
 */
record LenderOverride(Object mock, String beanName, List<Invocation> calls, boolean canBeRenewed) {

    static LenderOverride of(Object mock, DefaultListableBeanFactory factory) {
        if (!MockitoMocks.isMock(mock)) {
            String name = Arrays.stream(factory.getSingletonNames())
                    .filter(each -> factory.getSingleton(each) == mock)
                    .findFirst()
                    .orElse("");
            return new LenderOverride(mock, name, List.of(), true);
        }
        MockingDetails details = Mockito.mockingDetails(mock);
        List<Invocation> calls = List.copyOf(details.getInvocations());
        // Replaying the calls is safe only with one of Mockito's standard answers. Another, such as the one that
        // delegates to a repository, would do its work again.
        boolean isHarmless =
                calls.isEmpty() || details.getMockCreationSettings().getDefaultAnswer() instanceof Answers;
        return new LenderOverride(
                mock,
                details.getMockCreationSettings().getMockName().toString(),
                calls,
                isHarmless && details.getStubbings().isEmpty());
    }

    /**
     * Resets the mock and registers the calls of the start again, as a new context would have them. No real code runs.
     */
    void renew() {
        if (!MockitoMocks.isMock(mock)) {
            return;
        }
        Mockito.reset(mock);
        MockHandler<?> handler = Mockito.mockingDetails(mock).getMockHandler();
        for (Invocation call : canBeRenewed ? calls : List.<Invocation>of()) {
            try {
                handler.handle(Mockito.framework()
                        .getInvocationFactory()
                        .createInvocation(
                                call.getMock(),
                                handler.getMockSettings(),
                                call.getMethod(),
                                () -> null,
                                call.getRawArguments()));
            } catch (Throwable e) {
                throw new CrispyException(
                        "Mockito did not take " + call.getMethod().getName() + " again", e);
            }
        }
    }
}
