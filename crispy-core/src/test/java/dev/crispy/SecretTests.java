package dev.crispy;

import static dev.crispy.Args.like;
import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.fixtures.Cart;
import dev.crispy.junit.CrispyExtension;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.opentest4j.AssertionFailedError;

/** Failures reach build logs and reports, so a field whose name says that it is secret is never printed. */
@ExtendWith(CrispyExtension.class)
class SecretTests {
    static class Login {
        final String user = "ann";
        final String secretary = "bob";
        final String dbPassword;
        final Map<String, String> accessTokens;

        Login(String password, String key) {
            this.dbPassword = password;
            this.accessTokens = Map.of(key, "t-1");
        }
    }

    static class Vault {
        final Supplier<String> clientSecret;

        Vault(String secret) {
            this.clientSecret = new Supplier<>() {
                final Thread unreadable = new Thread(secret);

                @Override
                public String get() {
                    return unreadable.getName();
                }
            };
        }
    }

    private final Cart cart = doubleOf(Cart.class);

    @Test
    void theTraceMasksThem() {
        cart.keep(new Login("hunter2", "k-1"));

        assertThat(CrispyWorld.trace().toString())
                .contains("user=\"ann\"", "secretary=\"bob\"", "dbPassword=***", "accessTokens=***")
                .doesNotContain("hunter2", "k-1");
    }

    @Test
    void aDifferenceThereSaysOnlyThatItDiffers() {
        cart.keep(new Login("hunter2", "k-1"));
        Login other = new Login("swordfish", "k-2");

        for (ThrowingCallable check : List.<ThrowingCallable>of(
                () -> spy(cart).on(c -> c.keep(like(other))).verify(),
                () -> spy(cart).on(c -> c.keep(other)).verify())) {
            assertThatThrownBy(check)
                    .isInstanceOfSatisfying(
                            AssertionFailedError.class,
                            failure -> assertThat(failure.getMessage() + failure.getExpected() + failure.getActual())
                                    .contains("argument 1.dbPassword: differs", "argument 1.accessTokens: differs")
                                    .doesNotContain("hunter2", "swordfish", "k-1", "k-2"));
        }
    }

    @Test
    void aRefusalDoesNotShowThemEither() {
        cart.keep(new Vault("hunter2"));

        assertThat(refusalOf(() ->
                        spy(cart).on(c -> c.keep(like(new Vault("hunter2")))).verify()))
                .contains("clientSecret is a secret")
                .doesNotContain("hunter2");
    }
}
