package dev.crispy;

import static dev.crispy.Args.any;
import static dev.crispy.Args.that;
import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.duckCalls;
import static dev.crispy.Crispy.duckOf;
import static dev.crispy.Crispy.except;
import static dev.crispy.Crispy.expectInOrder;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.Crispy.spyIntoInstances;
import static dev.crispy.Crispy.spyOfInstances;
import static dev.crispy.Crispy.stubConst;
import static dev.crispy.Crispy.verifyInOrder;
import static dev.crispy.Crispy.verifyNoOtherCalls;
import static dev.crispy.api.Times.atLeast;
import static dev.crispy.api.Times.between;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.once;
import static dev.crispy.api.Times.twice;
import static dev.crispy.testing.Outcomes.failureOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.api.DuckCall;
import dev.crispy.fixtures.Cart;
import dev.crispy.fixtures.Ids;
import dev.crispy.fixtures.User;
import dev.crispy.junit.CrispyExtension;
import dev.crispy.junit.CrispySettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Backs each row of the manual's tables of Ruby features and Mockito idioms. */
@ExtendWith(CrispyExtension.class)
class RecipeTests {
    private final Cart cart = new Cart();

    private final List<String> seen = new ArrayList<>();

    @BeforeEach
    void spyOnTheCart() {
        spyInto(cart, except("check"));
    }

    @Test
    void theLog() {
        cart.add("tea", 2);
        cart.each(seen::add);

        assertThat(spy(cart).received("add")).isTrue();
        assertThat(spy(cart).received("add", "tea", 2)).isTrue();
        assertThat(spy(cart).on("add").count()).isEqualTo(1);
        assertThat(spy(cart).on("add").first().arguments()).containsExactly("tea", 2L);
        assertThat(spy(cart).on("add").first().result()).isEqualTo(1);
        assertThat(spy(cart).on("each").last().block()).isPresent();
        assertThat(spy(cart).on("each").last().receiver()).isSameAs(cart);
    }

    @Test
    void matchersAndArguments() {
        spy(cart).when(c -> c.add("tea", that(n -> n > 1))).returns(20);

        assertThat(cart.add("tea", 2) + cart.add("jam", 1)).isEqualTo(21);

        spy(cart).on(c -> c.add(any(), any())).verify(twice());
        assertThat(spy(cart).on(c -> c.add(any(), 2)).argument(String.class)).isEqualTo("tea");
        assertThat(spy(cart).on("add").arguments(Long.class)).containsExactly(2L, 1L);
        verifyNoOtherCalls(spy(cart));
    }

    @Test
    void theFirstArgumentAsTheAnswer() {
        Labels labels = doubleOf(Labels.class);
        spy(labels).when(l -> l.save(any())).answers(call -> call.argument(0, String.class));

        assertThat(labels.save("tea")).isEqualTo("tea");
    }

    interface Labels {
        String save(String label);
    }

    @Test
    void aFakeAsTheAnswer() {
        Cart fake = new Cart();
        spy(cart).onAnyMethod().delegatesTo(fake);

        cart.add("tea", 1);

        assertThat(fake.total()).isEqualTo(100);
    }

    @Test
    void stubsAndTheirRemoval() {
        spy(cart).stub("name", "basket");
        spy(cart).stub(Map.of("total", 5, "add", 6));
        assertThat(cart.name() + cart.total() + cart.add("tea", 1)).isEqualTo("basket56");

        spy(cart).on("name").callsOriginal();
        spy(cart).unstub("total");
        assertThat(cart.name() + cart.total()).isEqualTo("cart0");

        spy(cart).on("name").returns("for now").during(() -> seen.add(cart.name()));
        assertThat(seen.get(0) + cart.name()).isEqualTo("for nowcart");
    }

    @Test
    void privateMethodsAreStubbedLikeAnyOther() {
        spy(cart).on("check").doesNothing();

        assertThat(cart.add("tea", 0)).isEqualTo(1);
    }

    @Test
    void computedAndWrappedAnswers() {
        spy(cart).on("add").answers(call -> call.argument(0, String.class).length());
        spy(cart).when(c -> c.name()).answers(call -> call.callOriginal() + "!");

        assertThat(cart.add("tea", 1) + cart.name()).isEqualTo("3cart!");
    }

    @Test
    void sequencesAndExceptions() {
        spy(cart).on("total").returnsEach(List.of(1, 2));
        spy(cart).on("name").returns("once").then().raises(new IllegalStateException());

        assertThat(cart.total() + cart.name() + cart.total()).isEqualTo("1once2");
        assertThatThrownBy(cart::name).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void blocks() {
        spy(cart).on("each").yields("tea");
        cart.each(seen::add);
        spy(cart).on("each").yieldsEach(List.of("rice", "jam"));
        cart.each(seen::add);
        spy(cart).on("each").where(call -> call.block().isEmpty()).doesNothing();
        cart.each(null);

        assertThat(seen).containsExactly("tea", "rice", "jam");
        spy(cart).on("each").where(call -> call.block().isPresent()).verify(twice());
    }

    @Test
    void expectations() {
        spy(cart).on("add").with("tea", 2).expect(once()).returns(7);
        spy(cart).on("total").expect(between(1, 3));
        spy(cart).on("clear").expect(never());
        expectInOrder(spy(cart).on("add"), spy(cart).on("total"));
        assertThat(failureOf(CrispyWorld::verify)).startsWith("Expected cart.add(\"tea\", 2) once");

        assertThat(cart.add("tea", 2) + cart.total()).isEqualTo(7);
    }

    @Test
    void checksAfterwards() {
        Stream.of("tea", "rice").forEach(item -> cart.keep(cart.add(item, 2) + cart.total()));

        spy(cart).on("add").verify(atLeast(2));
        spy(cart).on("add").where(call -> call.argument(1, Long.class) > 1).verify(twice());
        verifyInOrder(
                spy(cart).on("add"),
                spy(cart).on("total"),
                spy(cart).on("add"),
                spy(cart).on("total"));
        assertThat(failureOf(() -> spy(cart).onAnyMethod().verify(never())))
                .startsWith("Expected no call to cart.<any method>(...), but it was received 6 times.");
    }

    @Test
    void resultsExceptionsAndCallers() {
        cart.total();
        assertThatThrownBy(() -> cart.add("tea", 0)).hasMessage("quantity 0");

        spy(cart).on("total").where(call -> Objects.equals(call.result(), 0L)).verify();
        spy(cart)
                .on("add")
                .where(call -> call.thrown().orElse(null) instanceof IllegalArgumentException)
                .verify();
        spy(cart)
                .on("total")
                .where(call -> call.caller().orElseThrow().getClassName().endsWith("RecipeTests"))
                .verify();
        spy(cart).on("total").where(call -> call.thrown().isPresent()).verify(never());
    }

    @Test
    @SuppressWarnings("unchecked")
    void whatAMethodYielded() {
        Consumer<String> block = doubleOf(Consumer.class);
        cart.add("tea", 2);
        cart.each(block);
        spy(block).on(b -> b.accept("tea")).verify(once());
    }

    enum Door {
        OPEN,
        SHUT
    }

    @Test
    void aStateMachine() {
        AtomicReference<Door> door = new AtomicReference<>(Door.OPEN);
        spy(cart).on("clear").answers(call -> door.getAndSet(Door.SHUT));
        spy(cart).on("name").where(call -> door.get() == Door.SHUT).returns("closed");
        spy(cart).on("name").where(call -> door.get() == Door.OPEN).expect(once());

        assertThat(cart.name()).isEqualTo("cart");
        cart.clear();
        assertThat(cart.name()).isEqualTo("closed");
    }

    @Test
    void doublesChainsAndDucks() {
        User ann = doubleOf(User.class, "ann", Map.of("name", "Ann"));
        spy(ann).stub("address.city.name", "Oslo");
        User duck = duckOf(User.class);
        spy(duck).stub("name", "Donald");

        assertThat(ann.name()
                        + ann.address().city().name()
                        + duck.name()
                        + duck.address().zip(4))
                .isEqualTo("AnnOsloDonaldnull");
        assertThat(duckCalls(duck).get(1).resultCalls())
                .extracting(DuckCall::methodName)
                .containsExactly("zip");
        assertThat(refusalOf(() -> spy(cart).stub("nonsense", 1))).contains("there is no such method");
    }

    static final class Limits {
        static final Duration TIMEOUT = Duration.ofSeconds(30);
    }

    @Test
    void classesInstancesAndConstants() {
        spyInto(Ids.class).when(c -> Ids.next()).returns("id-7");
        spyIntoInstances(Cart.class).stub("total", 5);
        stubConst(Limits.class, "TIMEOUT", Duration.ZERO);

        assertThat(Ids.next()).isEqualTo("id-7");
        assertThat(new Cart().total()).isEqualTo(5);
        assertThat(spyOfInstances(Cart.class).receivedOnce("new")).isTrue();
        assertThat(Limits.TIMEOUT).isZero();
    }

    @Test
    void anArgumentByItsIndex() {
        cart.note("size", "large");

        assertThat(spy(cart).on("note").argument(1, String.class)).isEqualTo("large");
    }

    @Test
    void anAnswerWithoutAResult() {
        spy(cart).on("keep").runs(call -> seen.add(call.argument(0, String.class)));

        cart.keep("tea");

        assertThat(seen).containsExactly("tea");
    }

    @Test
    @CrispySettings(strict = true)
    void aStubThatMayStayUnused() {
        spy(cart).on("total").returns(5).lenient();

        assertThatCode(CrispyWorld::verify).doesNotThrowAnyException();
    }

    @Test
    void waitingInVain() {
        spy(cart).on("clear").verifyAfter(Duration.ofMillis(200), never());
    }

    @Test
    void waiting() {
        CompletableFuture<String> work = CompletableFuture.supplyAsync(cart::name);

        assertThat(spy(cart).on("name").await(Duration.ofSeconds(30)).result()).isEqualTo(work.join());
    }
}
