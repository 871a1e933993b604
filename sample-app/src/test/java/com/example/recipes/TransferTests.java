package com.example.recipes;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.junit.CrispySettings;
import dev.crispy.junit.TestDouble;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

@CrispySettings(strict = true)
class TransferTests {
    interface Account {
        boolean withdraw(long cents);

        void deposit(long cents);
    }

    record Bank(Consumer<String> log) {
        void move(long cents, Account from, Account to) {
            if (from.withdraw(cents)) {
                to.deposit(cents);
                log.accept("Moved " + cents);
            }
        }
    }

    @TestDouble
    Account source;

    @TestDouble
    Account target;

    @TestDouble
    Consumer<String> log;

    @Test
    void depositsWhatItWithdrew() {
        spy(source).when(s -> s.withdraw(500)).returns(true);

        new Bank(log).move(500, source, target);

        spy(target).on(t -> t.deposit(500)).verify(once());
        assertThat(spy(log).on("accept").argument(String.class)).contains("500");
    }
}
