package dev.crispy;

import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.CrispyException;
import dev.crispy.fixtures.Cart;
import dev.crispy.internal.jvm.weave.MemberKind;
import dev.crispy.internal.jvm.weave.Weaver;
import dev.crispy.internal.spi.Weaving;
import dev.crispy.testing.FreshJvm;
import java.util.List;
import net.bytebuddy.agent.Installer;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;

class EarlyAgentTests {

    static final class Waiting {

        public static void main(String[] arguments) throws InterruptedException {
            Weaving.expect();
            awaitTheAgent();
            System.out.println("within reach " + Weaving.isAgentWithinReach());
            try {
                System.out.println("attached " + Installer.getInstrumentation().isRetransformClassesSupported());
            } catch (IllegalStateException none) {
                System.out.println("not attached");
            }
            try {
                spyInto(new Cart());
            } catch (CrispyException refusal) {
                System.out.println(refusal.getMessage());
            }
        }

        private Waiting() {}
    }

    static final class Lending {

        public static void main(String[] arguments) throws InterruptedException {
            for (Runnable step : List.<Runnable>of(Weaving::expect, Weaving::expectLoans)) {
                step.run();
                awaitTheAgent();
                System.out.println("Object woven " + Weaver.isWoven(Object.class, MemberKind.INSTANCE_METHODS)
                        + ", Cart woven " + Weaver.isWoven(Cart.class, MemberKind.INSTANCE_METHODS));
            }
        }

        private Lending() {}
    }

    static final class Racing {

        public static void main(String[] arguments) {
            Weaving.expect();
            Weaving.expectLoans();

            Cart cart = Mockito.spy(new Cart());
            Mockito.doReturn(5).when(cart).add("tea", 2);
            spyInto(cart);
            System.out.println(
                    "result " + cart.add("tea", 2) + ", logged " + spy(cart).countReceived("add"));
        }

        private Racing() {}
    }

    @Test
    void theAgentIsThereBeforeTheFirstSpy() throws Exception {
        assertThat(FreshJvm.outputOf(Waiting.class)).endsWith("within reach true", "attached true");
    }

    @Test
    void objectIsWovenAheadOnlyForLoans() throws Exception {
        assertThat(FreshJvm.outputOf(Lending.class))
                .endsWith("Object woven false, Cart woven false", "Object woven true, Cart woven false");
    }

    @Test
    void mockitoAndASpyMayStartMeanwhile() throws Exception {
        assertThat(FreshJvm.outputOf(Racing.class)).endsWith("result 5, logged 1");
    }

    @Test
    void aFailureIsLeftForTheSpyToReport() throws Exception {
        assertThat(FreshJvm.outputOf(Waiting.class, "-XX:+DisableAttachMechanism"))
                .satisfiesExactly(
                        line -> assertThat(line).isEqualTo("within reach false"),
                        line -> assertThat(line).isEqualTo("not attached"),
                        line -> assertThat(line).startsWith("Cannot spy in place: that needs an agent"));
    }

    private static void awaitTheAgent() throws InterruptedException {
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            if (thread.getName().equals("crispy-agent")) {
                thread.join();
            }
        }
    }
}
