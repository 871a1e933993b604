package dev.crispy;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.isSpiedInstances;
import static dev.crispy.Crispy.only;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.Crispy.spyIntoInstances;
import static dev.crispy.Crispy.spyOfInstances;
import static dev.crispy.api.Times.once;
import static dev.crispy.testing.Outcomes.namesOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.crispy.api.InstanceSpy;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.fixtures.Gateway;
import dev.crispy.junit.CrispyExtension;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CrispyExtension.class)
class InstanceSpyTests {
    static class Account {
        Account() {
            this("anonymous");
        }

        Account(String owner) {
            if (owner.isEmpty()) {
                throw new IllegalArgumentException("no owner");
            }
        }

        int balance() {
            return 1;
        }
    }

    static class Savings extends Account {
        Savings(Account sponsor) {
            super("saver of " + new Account("helper").balance() + sponsor.balance());
        }

        @Override
        int balance() {
            return super.balance() + 1;
        }
    }

    @Test
    void coversOldAndNewInstancesAndLogsOneNewForAChain() {
        Account old = new Account();
        InstanceSpy<Account> spy = spyIntoInstances(Account.class);

        Account made = new Account();
        old.balance();

        assertThat(spy.receivedMessages())
                .extracting(ReceivedMessage::methodName, ReceivedMessage::receiver, ReceivedMessage::result)
                .containsExactly(tuple("new", made, made), tuple("balance", old, 1));
        assertThat(spyOfInstances(Account.class)).isSameAs(spy);
        assertThat(isSpiedInstances(Account.class)).isTrue();
        assertThat(isSpiedInstances(Savings.class)).isFalse();
    }

    @Test
    void aConstructionInsideAnotherIsItsOwnEntry() {
        Account sponsor = new Account();
        InstanceSpy<Account> spy = spyIntoInstances(Account.class, only("new"));

        Account savings = new Savings(sponsor);

        assertThat(spy.receivedMessages())
                .containsExactly(ReceivedMessage.of("new", sponsor), ReceivedMessage.of("new", "helper"));
        assertThat(spy.on("new").first().receiver()).isSameAs(savings);
    }

    @Test
    void aConstructionThatThrowsStaysUnfinishedAndNoneCanBeStubbed() {
        InstanceSpy<Account> spy = spyIntoInstances(Account.class);

        assertThatThrownBy(() -> new Account("")).hasMessage("no owner");
        new Account("ann").balance();

        assertThat(spy.receivedMessages())
                .extracting(ReceivedMessage::isFinished)
                .containsExactly(false, true, true);
        assertThat(refusalOf(() -> spy.stub("new", null)))
                .isEqualTo(
                        "Cannot stub any Account.new(...): a construction is only logged, and cannot be stubbed. Stub the methods of its instances.");
    }

    @Test
    void anObjectsOwnStubWinsAndBothSpiesLog() {
        Account special = new Account();
        Account savings = new Savings(special);
        spyInto(special).stub("balance", 7);
        InstanceSpy<Account> all = spyIntoInstances(Account.class);
        all.when(Account::balance).returns(5);

        assertThat(List.of(special.balance(), savings.balance())).containsExactly(7, 5);
        assertThat(all.receivedMessages())
                .extracting(ReceivedMessage::wasStubbed)
                .containsExactly(true, true);
        assertThat(namesOf(spy(special))).containsExactly("balance");
        assertThat(CrispyWorld.trace().toString()).hasLineCount(2);
    }

    interface Animal {
        String sound();
    }

    static class Barker {
        public String sound() {
            return "woof";
        }
    }

    static class Pet extends Barker implements Animal {}

    static class Dog extends Pet {}

    @Test
    void coversAnImplementerThatLoadsLaterAndInheritsFromAStranger() throws Exception {
        Barker stranger = new Barker();
        InstanceSpy<Animal> spy = spyIntoInstances(Animal.class);

        Animal dog = Class.forName(getClass().getName() + "$Dog")
                .asSubclass(Animal.class)
                .getDeclaredConstructor()
                .newInstance();
        dog.sound();
        stranger.sound();

        assertThat(namesOf(spy)).containsExactly("new", "sound");
        spy.on(Animal::sound).verify(once());
    }

    record Point(int x, int y) {
        @Override
        public int x() {
            return x;
        }
    }

    @Test
    void receiversCompareByIdentityAndSuchAQueryStopsTheSpy() {
        Point one = new Point(1, 2);
        Point equal = new Point(1, 2);
        InstanceSpy<Point> spy = spyIntoInstances(Point.class);
        List<Predicate<Point>> queries = List.of(
                point -> spy.receivedWithReceiver(point, "x"),
                point -> spy.receivedOnceWithReceiver(point, "x"),
                point -> spy.countReceivedWithReceiver(point, "x") == 1,
                point -> spy.receivedMessagesWithReceiver().get(0).receiver() == (Object) point);
        assertThat(one.x()).isEqualTo(1);

        for (Predicate<Point> query : queries) {
            spy.restart();
            assertThat(query).accepts(one).rejects(equal);
            assertThat(one.y()).isEqualTo(2);
            assertThat(spy.received("y")).isFalse();
        }
        spy.restart();
        assertThat(one.y()).isEqualTo(2);
        assertThat(spy.received("y")).isTrue();
    }

    @Test
    void aDoubleIsNoneOfTheInstances() {
        InstanceSpy<Gateway> spy = spyIntoInstances(Gateway.class);

        doubleOf(Gateway.class).authorize("card");

        assertThat(spy.receivedMessages()).isEmpty();
    }

    class Inner {
        Inner(int size) {}

        Object outer() {
            return InstanceSpyTests.this;
        }
    }

    @Test
    void theOuterInstanceIsNoArgumentOfAConstruction() {
        InstanceSpy<Inner> spy = spyIntoInstances(Inner.class, only("new"));

        assertThat(new Inner(3).outer()).isSameAs(this);

        assertThat(spy.receivedMessages()).containsExactly(ReceivedMessage.of("new", 3));
        spy.on("new").with(3).verify(once());
    }
}
