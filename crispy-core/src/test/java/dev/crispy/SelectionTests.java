package dev.crispy;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.once;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.Calls;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Spy;
import dev.crispy.fixtures.Cart;
import dev.crispy.fixtures.User;
import dev.crispy.junit.CrispyExtension;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CrispyExtension.class)
class SelectionTests {
    interface Store<T> {
        <S extends T> S save(S item);

        String find(long id);

        String find(int position);

        Optional<String> find(String name);
    }

    interface Users extends Store<User> {}

    private final Cart cart = new Cart();
    private final Users users = doubleOf(Users.class);

    @Test
    void aLambdaPicksOneOverloadAndANameAll() {
        users.find(1);
        users.find(1L);
        users.find("ann");

        assertThat(spy(users).on("find").count()).isEqualTo(3);
        assertThat(spy(users).on("find").with(1).count()).isEqualTo(2);
        assertThat(spy(users).on(u -> u.find(1L)).count()).isEqualTo(1);
        assertThat(spy(users).on(u -> u.find("")).withAnyArguments().count()).isEqualTo(1);
    }

    @Test
    void aValueStubsTheOverloadsThatCanReturnIt() {
        spy(users).stub("find", "found");

        assertThat(users.find(1) + users.find(1L)).isEqualTo("foundfound");
        assertThat(users.find("ann")).isEmpty();
    }

    @Test
    void genericResultsAreCheckedAgainstTheirActualType() {
        User ann = doubleOf(User.class);
        spy(users).when(u -> u.save(ann)).returns(ann);

        assertThat(users.save(ann)).isSameAs(ann);
        assertThat(refusalOf(() -> spy(users).stub("save", "text")))
                .contains("save(Object) returns User, not \"text\" (String)");
    }

    @Test
    void aSelectionIsLiveAndImmutable() {
        Calls<Object> adds = spyInto(cart).on("add");
        Calls<Object> large = adds.where(call -> call.argument(1, Long.class) > 5);
        cart.add("tea", 1);
        cart.add("rice", 9);

        assertThat(adds.count()).isEqualTo(2);
        assertThat(adds.first().argument(0)).isEqualTo("tea");
        assertThat(adds.last().argument(0)).isEqualTo("rice");
        assertThat(large.messages()).containsExactly(ReceivedMessage.of("add", "rice", 9));
        assertThat(spy(cart).onAnyMethod().count()).isEqualTo(4);
    }

    @Test
    void theLambdaNeverRunsTheTargetAndItsArgumentsMayUseOtherStubs() {
        User ann = doubleOf(User.class, Map.of("name", "ann"));

        spyInto(cart).when(c -> c.add(ann.name(), 0)).returns(7);

        assertThat(CrispyWorld.trace()).hasToString("(no calls)");
        assertThat(cart.add("ann", 0)).isEqualTo(7);
    }

    @Test
    void aConditionSeesStubsButAddsNothingToTheLog() {
        User ann = doubleOf(User.class, Map.of("name", "ann"));
        spyInto(cart)
                .on("name")
                .where(call -> cart.name().equals("cart") && ann.name().equals("ann"))
                .returns("stubbed");

        assertThat(cart.name()).isEqualTo("stubbed");
        assertThat(CrispyWorld.trace()).hasToString("cart.name() -> \"stubbed\"  [stubbed]");
    }

    @Test
    void aLambdaThatIsNotOneCallIsRefused() {
        Spy<Cart> spy = spyInto(cart);

        assertThat(refusalOf(() -> spy.on(c -> {})))
                .isEqualTo(
                        "Cannot use this lambda: it makes no call that the spy can see. Call one method on its parameter; native, intrinsic and Object's own methods are out of reach.");
        assertThat(refusalOf(() -> spy.on(c -> c.add(c.name(), 1))))
                .isEqualTo(
                        "Cannot use this lambda: it calls both name and add. Make one call or one chain of calls, and select the others separately.");
        assertThat(refusalOf(() -> spy.on(c -> cart.add("tea", 1))))
                .isEqualTo(
                        "Cannot use this lambda: it calls cart.add(\"tea\", 1) on the spied object itself. Call the lambda's parameter, and compute arguments beforehand.");
        assertThat(refusalOf(() -> spy.on(c -> c.keep(Integer.parseInt("x")))))
                .startsWith("Cannot use this lambda: it threw NumberFormatException");
        assertThat(refusalOf(() -> spy.when(c -> c.name().length())))
                .isEqualTo(
                        "Cannot follow this lambda's chain: name() returns String, of which there can be no double. End the chain there.");
        assertThat(cart.total()).isZero();
    }

    @Test
    void chainsByNameAndByLambdaShareTheirLinks() {
        User user = doubleOf(User.class);
        spy(user).stub("address.city.name", "Oslo");
        spy(user).when(u -> u.address().zip(4)).returns("0150");
        spy(user).when(u -> u.formerAddress().orElseThrow().zip(4)).returns("5003");

        assertThat(user.address().city().name()
                        + user.address().zip(4)
                        + user.formerAddress().orElseThrow().zip(4))
                .isEqualTo("Oslo01505003");
        spy(user).on(u -> u.address().city().name()).verify(once());
        spy(user).on("address.zip").with(5).verify(never());
    }

    @Test
    void aChainGoesWithItsLinks() {
        User user = doubleOf(User.class);
        spy(user).stub("address.city.name", "Oslo");
        spy(user).on("address.zip").returns("0150").remove();
        assertThat(user.address().city().name()).isEqualTo("Oslo");
        assertThat(user.address().zip(4)).isNull();

        spy(user).unstub("address.city.name");
        assertThat(user.address()).isNull();
    }

    @Test
    void aChainThatCannotBeFollowedIsRefused() {
        User user = doubleOf(User.class);
        spy(user).stub("address.city", new User.City("Oslo"));
        assertThat(user.address().city().name()).isEqualTo("Oslo");

        assertThat(refusalOf(() -> spy(user).stub("address.cty.name", "x")))
                .isEqualTo("Cannot stub Address.cty: there is no such method. Did you mean city()?");
        assertThat(refusalOf(() -> spy(user).on("address.city.name").verify(never())))
                .isEqualTo(
                        "Cannot follow the chain past user.address().city():"
                                + " it returned an object that is not spied on, so its calls are unknown. Stub the chain first, or use spyInto on that object.");
    }
}
