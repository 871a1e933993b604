package dev.crispy;

import static dev.crispy.Crispy.except;
import static dev.crispy.Crispy.failOnUnstubbed;
import static dev.crispy.Crispy.isSpied;
import static dev.crispy.Crispy.only;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.Crispy.spyIntoInstances;
import static dev.crispy.Crispy.spyOfInstances;
import static dev.crispy.api.Times.between;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.times;
import static dev.crispy.testing.Outcomes.namesOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.Spy;
import dev.crispy.api.SpyOption;
import dev.crispy.fixtures.Cart;
import dev.crispy.fixtures.Ids;
import dev.crispy.junit.CrispyExtension;
import dev.crispy.testing.SystemProperty;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CrispyExtension.class)
class RefusalTests {
    private final Cart cart = new Cart();

    @Test
    void targetsThatCannotBeSpiedOn() {
        Runnable lambda = () -> {};

        assertThat(refusalOf(() -> spyInto(lambda)))
                .isEqualTo(
                        "Cannot spy on this Runnable: the JVM does not let a lambda be changed. Wrap it with spyAround(TheInterface.class, lambda).");
        assertThat(refusalOf(() -> spyInto(new int[0])))
                .isEqualTo(
                        "Cannot spy on this int[]: an array or a primitive has no methods to watch. Spy on the object that uses it.");
        assertThat(refusalOf(() -> spyInto("text")))
                .isEqualTo(
                        "Cannot spy on this String: the JVM shares strings and boxed numbers, and replaces their code. Spy on the object that uses the value.");
        assertThat(refusalOf(() -> spyInto(7))).startsWith("Cannot spy on this Integer: the JVM shares");
        assertThat(refusalOf(() -> spyInto(null)))
                .isEqualTo("Cannot use null as the target of a spy. Pass a value; a field may not be set yet.");
        assertThat(refusalOf(() -> spyInto(new ThreadLocal<>())))
                .isEqualTo(
                        "Cannot spy on this ThreadLocal: the JVM needs that class in order to run Crispy. Spy on a class of your own that uses it.");
        assertThat(refusalOf(() -> spyIntoInstances(Object.class)))
                .startsWith("Cannot spy on the instances of Object: the JVM needs");
        assertThat(refusalOf(() -> spyIntoInstances(CharSequence.class))).contains("which java.lang.String is one of");
        assertThat(refusalOf(() -> spyIntoInstances(Runnable.class)))
                .isEqualTo(
                        "Cannot spy on the instances of Runnable: it is a @FunctionalInterface, and its lambdas are out of reach. Wrap each with spyAround, or name an implementing class.");
    }

    @Test
    void askingForASpyThatIsNotThere() {
        assertThat(refusalOf(() -> spy(cart)))
                .isEqualTo(
                        "Cannot get the spy of this Cart: it is not spied on. Call spyInto on it first, or put @CrispySpy on a bean's field.");
        assertThat(refusalOf(() -> spyOfInstances(Cart.class)))
                .isEqualTo(
                        "Cannot get the spy of the instances of Cart: they are not spied on. Call spyIntoInstances first.");
        assertThat(isSpied(null)).isFalse();
    }

    @Test
    void namesThatTheTypeDoesNotHave() {
        Spy<Cart> spy = spyInto(cart);

        assertThat(refusalOf(() -> spy.stub("totl", 1)))
                .isEqualTo("Cannot stub Cart.totl: there is no such method. Did you mean total()?");
        assertThat(refusalOf(() -> spy.on("frobnicate")))
                .isEqualTo(
                        "Cannot select Cart.frobnicate: there is no such method. It has: add, check, clear, each, keep, label, name, note, total.");
        assertThat(refusalOf(() -> spy.unstub("totl"))).startsWith("Cannot unstub Cart.totl:");
        assertThat(refusalOf(() -> spyInto(cart, except("totl")))).startsWith("Cannot except Cart.totl:");
        assertThat(refusalOf(() -> spyInto(cart, only("z*")))).startsWith("Cannot log only Cart.z*:");
        assertThat(refusalOf(() -> spyInto(cart, only("toString"))))
                .isEqualTo(
                        "Cannot log cart.toString(): the class inherits it from Object, which is not woven. Override it.");
        assertThat(refusalOf(() -> spyInto(Cart.class).on("total")))
                .isEqualTo(
                        "Cannot select Cart.total: it is an instance method, and this spy is on the static ones. Use spyInto(object) or spyIntoInstances.");
        assertThat(refusalOf(() -> spyIntoInstances(Ids.class).on("next")))
                .isEqualTo("Cannot select Ids.next: it is a static method. Use spyInto(Ids.class).");
    }

    @Test
    void answersThatAMethodCannotGive() {
        Spy<Cart> spy = spyInto(cart);

        assertThat(refusalOf(() -> spy.stub("total", "many")))
                .isEqualTo(
                        "Cannot stub cart.total(): total() returns long, not \"many\" (String). Give a value of that type.");
        assertThat(refusalOf(() -> spy.stub("total", null)))
                .isEqualTo("Cannot stub cart.total(): total() returns long, not null. Give a value of that type.");
        assertThat(refusalOf(() -> spy.stub("add", 1L))).contains("returns int, not 1 (Long)");
        assertThat(refusalOf(() -> spy.stub("clear", true)))
                .isEqualTo(
                        "Cannot stub cart.clear(): clear() returns void, not true (Boolean). Use doesNothing(), or stub it with null.");
        assertThat(refusalOf(() -> spy.on("total").raises(new IOException())))
                .isEqualTo(
                        "Cannot stub cart.total(): total() does not declare the checked exception IOException. Raise one that it declares, or an unchecked one.");
        assertThat(refusalOf(() -> spy.on("total").returnsEach(List.of())))
                .isEqualTo("Cannot stub cart.total(): returnsEach got no values. Give at least one.");
        assertThat(refusalOf(() -> spy.on("total").yields()))
                .isEqualTo(
                        "Cannot stub cart.total(): total() has no parameter of a functional type to yield to. Use answers(...).");
        assertThat(refusalOf(() -> spy.on("each").yields(1, 2)))
                .isEqualTo(
                        "Cannot stub cart.each(...): (1, 2) does not fit its block, accept(String). Yield one value for each parameter.");
        assertThat(refusalOf(() -> spy.on("each").yieldsEach(List.of("a", 1))))
                .contains("(1) does not fit its block, accept(String)");
    }

    @Test
    void argumentsThatFitNoOverload() {
        assertThat(refusalOf(() -> spyInto(cart).on("add").with(2, "tea")))
                .isEqualTo(
                        "Cannot select cart.add(2, \"tea\"): no call can have these arguments. Give arguments for add(String, long).");
        assertThat(refusalOf(() -> spy(cart).on("add").with())).startsWith("Cannot select cart.add(): no call");
    }

    @Test
    void checksThatCouldBeWrong() {
        Spy<Cart> spy = spyInto(cart, except("name"));
        assertThat(refusalOf(() -> spy.on("name").verify(never())))
                .startsWith("Cannot check cart.name(): the spy leaves it out of the log.");
        assertThat(refusalOf(() -> spy.on("name").expect(never())))
                .startsWith("Cannot check cart.name(): the spy leaves it out of the log.");

        spy.stop();
        assertThat(refusalOf(() -> spy.on("total").count()))
                .isEqualTo(
                        "Cannot check cart.total(): the spy is stopped, by stop() or by a ...WithReceiver query, so calls may be missing. Call restart() first.");
    }

    @Test
    void optionsThatMakeNoSense() {
        assertThat(refusalOf(() -> spyInto(cart, new SpyOption() {})))
                .contains("only the factories in Crispy make options");
        assertThat(refusalOf(() -> spyInto(cart, failOnUnstubbed())))
                .isEqualTo(
                        "Cannot use failOnUnstubbed() on cart: it is a real object, whose methods run. Use doubleOf, or onAnyMethod().raises(...).");
        assertThat(refusalOf(() -> only())).isEqualTo("Cannot log only no methods. Name at least one, or use stop().");
        assertThat(refusalOf(() -> times(-1))).isEqualTo("Cannot count -1 calls: use 0 or more.");
        assertThat(refusalOf(() -> between(3, 1)))
                .isEqualTo("Cannot count between 3 and 1 calls: put the smaller number first.");
        assertThat(isSpied(cart)).isFalse();
    }

    @Test
    void propertiesThatCannotBeRead() {
        SystemProperty.with(
                "crispy.max-messages",
                "lots",
                () -> assertThat(refusalOf(() -> spyInto(cart)))
                        .isEqualTo(
                                "Cannot use crispy.max-messages=\"lots\": write a whole number of 1 or more, such as 1000000."));
        SystemProperty.with(
                "crispy.strict",
                "yes",
                () -> assertThat(refusalOf(() -> spyInto(cart)))
                        .isEqualTo("Cannot use crispy.strict=\"yes\": write true or false."));
    }

    @Test
    void aRefusalLeavesTheSpyAsItWas() {
        Spy<Cart> spy = spyInto(cart).stub("name", "stubbed");
        cart.total();

        refusalOf(() -> spyInto(cart, except("nothing")));
        refusalOf(() -> spy.stub(new TreeMap<>(Map.of("name", "second", "total", "wrong"))));

        assertThat(cart.name()).isEqualTo("stubbed");
        assertThat(namesOf(spy)).containsExactly("total", "name");
    }

    @Test
    void pastTheLimitTheApplicationRunsOnAndQueriesThrow() {
        SystemProperty.with("crispy.max-messages", "5", () -> {
            spyInto(cart).stub("name", "stubbed");
            IntStream.range(0, 5).forEach(i -> cart.total());
            assertThat(spy(cart).countReceived("total")).isEqualTo(5);

            IntStream.range(0, 7).forEach(i -> assertThat(cart.name()).isEqualTo("stubbed"));

            assertThat(refusalOf(() -> spy(cart).received("total")))
                    .isEqualTo(
                            "Cannot answer for cart: it received more than 5 calls, so its log is incomplete."
                                    + " The busiest method is name, with 7 calls. Leave it out with except(\"name\"), or raise crispy.max-messages.");
            assertThat(CrispyWorld.trace().toString())
                    .endsWith("(cart passed crispy.max-messages; its later calls are missing)");
        });
    }
}
