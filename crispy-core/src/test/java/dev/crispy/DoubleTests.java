package dev.crispy;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.duckCalls;
import static dev.crispy.Crispy.duckOf;
import static dev.crispy.Crispy.failOnUnstubbed;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyAround;
import static dev.crispy.api.Times.once;
import static dev.crispy.testing.Outcomes.failureOf;
import static dev.crispy.testing.Outcomes.namesOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.crispy.api.DuckCall;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Spy;
import dev.crispy.fixtures.Cart;
import dev.crispy.fixtures.Checkout;
import dev.crispy.fixtures.Gateway;
import dev.crispy.fixtures.Receipt;
import dev.crispy.fixtures.User;
import dev.crispy.junit.CrispyExtension;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CrispyExtension.class)
class DoubleTests {
    interface Results {
        int number();

        Long boxed();

        boolean flag();

        String text();

        Optional<String> optional();

        List<String> list();

        SortedSet<String> set();

        Map<String, String> map();

        Stream<String> stream();

        int[] array();

        CompletableFuture<String> future();

        default String greeting() {
            return "hello " + number();
        }
    }

    @Test
    void unstubbedMethodsReturnTheEmptyValue() {
        Results results = doubleOf(Results.class);

        assertThat(results.number()).isZero();
        assertThat(results.boxed()).isZero();
        assertThat(results.flag()).isFalse();
        assertThat(results.text()).isNull();
        assertThat(results.optional()).isEmpty();
        assertThat(results.list()).isEmpty();
        assertThat(results.set()).isEmpty();
        assertThat(results.map()).isEmpty();
        assertThat(results.stream()).isEmpty();
        assertThat(results.array()).isEmpty();
        assertThat(results.future()).isCompletedWithValue(null);
        assertThat(results.greeting()).isNull();
        assertThat(spy(results).receivedMessages()).hasSize(12).noneMatch(ReceivedMessage::wasStubbed);
    }

    abstract static class Template {
        Template() {
            throw new IllegalStateException("a constructor ran");
        }

        abstract String name();

        final String title() {
            return "The " + name();
        }
    }

    static final class Sealed {
        Sealed() {
            throw new IllegalStateException("a constructor ran");
        }

        String name() {
            return secret();
        }

        private String secret() {
            return "real";
        }
    }

    @Test
    void anyKindOfTypeHasADoubleWithANameAndStubs() {
        Template template = doubleOf(Template.class, "template", Map.of("name", "a", "title", "b"));
        Sealed sealed = doubleOf(Sealed.class, "final class", Map.of("name", "c"));
        Receipt receipt = doubleOf(Receipt.class, "record", Map.of("id", "d"));
        Clock clock = doubleOf(Clock.class, "clock", Map.of("millis", 5));
        Duration duration = doubleOf(Duration.class, "final JDK class", Map.of("toMillis", 6));

        assertThat(template.name()
                        + template.title()
                        + sealed.name()
                        + receipt.id()
                        + clock.millis()
                        + duration.toMillis())
                .isEqualTo("abcd56");
        assertThat(List.of(template, sealed, receipt, clock, duration))
                .map(Object::toString)
                .containsExactly("template", "final class", "record", "clock", "final JDK class");
        assertThat(Duration.ofMillis(1).toMillis()).isEqualTo(1);
        assertThat(namesOf(spy(template))).containsExactly("name", "title");
    }

    @Test
    void aDoubleIsEqualOnlyToItself() {
        for (Class<?> type : List.of(Gateway.class, Receipt.class, List.class, Cart.class)) {
            Object one = doubleOf(type);

            assertThat(Set.of(one, doubleOf(type)).contains(one)).isTrue();
            assertThat(one.equals(doubleOf(type))).isFalse();
            assertThat(spy(one).receivedMessages()).isEmpty();
        }
        assertThat(doubleOf(Gateway.class)).hasToString("gateway");
    }

    @Test
    void theOriginalOfAConcreteMethodCanBeCalled() {
        Results results = doubleOf(Results.class, Map.of("number", 3));
        Sealed sealed = doubleOf(Sealed.class);
        Predicate<?> predicate = doubleOf(Predicate.class);
        spy(results).on("greeting").callsOriginal();
        spy(sealed).on("name").callsOriginal();
        spy(predicate).on("negate").callsOriginal();

        assertThat(results.greeting() + sealed.name() + predicate.negate().test(null))
                .isEqualTo("hello 3realtrue");
        assertThat(refusalOf(() -> spy(results).on("text").callsOriginal()))
                .isEqualTo(
                        "Cannot stub results.text(): text() is abstract, so the double has no original to call. Give an answer.");
    }

    interface SelfSpying extends Gateway, Spy<Gateway> {}

    @Test
    void aDoubleThatIsASpyAnswersForItself() {
        SelfSpying gateway = doubleOf(SelfSpying.class);

        gateway.stub("authorize", true);

        assertThat(gateway.authorize("card")).isTrue();
        gateway.on(g -> g.authorize("card")).verify(once());
        assertThat(gateway.receivedMessages()).containsExactly(ReceivedMessage.of("authorize", "card"));
    }

    @Test
    void anUnstubbedCallFailsEvenIfItIsSwallowed() {
        Gateway gateway = doubleOf(Gateway.class, failOnUnstubbed());
        spy(gateway).stub("authorize", true);
        String message = """
                Unexpected call gateway.charge("card", 5): this double has failOnUnstubbed(), and no stub matches.
                  at Checkout.place
                Its stubs:
                  gateway.authorize(...)""";

        assertThat(failureOf(() -> new Checkout(gateway).place("card", 5))).isEqualTo(message);
        assertThat(failureOf(CrispyWorld::verify)).isEqualTo(message);
        CrispyWorld.reset();
    }

    sealed interface Outcome {}

    record Success() implements Outcome {}

    @Test
    void someTypesHaveNoDouble() {
        assertThat(refusalOf(() -> doubleOf(Outcome.class)))
                .isEqualTo("Cannot make a double of Outcome: it is sealed. Use one of its members: Success.");
        assertThat(refusalOf(() -> doubleOf(TimeUnit.class)))
                .isEqualTo(
                        "Cannot make a double of TimeUnit: an enum has only its constants. Use spyInto on one of them.");
        assertThat(refusalOf(() -> doubleOf(String.class)))
                .isEqualTo(
                        "Cannot make a double of String: it is a plain value, or a class that the JVM needs. Use a real one.");
    }

    @Test
    @SuppressWarnings("unchecked")
    void aWrapperSpiesOnALambda() {
        Function<String, Integer> parse = spyAround(Function.class, (Function<String, Integer>) Integer::parseInt);
        spy(parse).on("apply").with("many").returns(99);

        assertThat(parse.apply("7") + parse.apply("many")).isEqualTo(106);
        Throwable thrown = catchThrowable(() -> parse.apply("x"));

        assertThat(thrown).isInstanceOf(NumberFormatException.class);
        assertThat(spy(parse).on("apply").last().thrown()).containsSame(thrown);
        assertThat(List.of(parse).indexOf(parse)).isZero();
        assertThat(refusalOf(() -> spyAround(Cart.class, new Cart())))
                .isEqualTo(
                        "Cannot spy around this Cart: Cart is not an interface that a wrapper can implement. Use spyInto, which needs no wrapper.");
    }

    @Test
    void aDuckTellsWhatWasAskedOfItAndOfItsResults() {
        User user = duckOf(User.class);

        assertThat(user.address().city().name()).isNull();
        user.address().zip(5);
        assertThat(user.formerAddress()).isEmpty();

        assertThat(duckCalls(user))
                .containsExactly(
                        new DuckCall(
                                "address",
                                List.of(),
                                List.of(new DuckCall(
                                        "city", List.of(), List.of(new DuckCall("name", List.of(), List.of()))))),
                        new DuckCall("address", List.of(), List.of(new DuckCall("zip", List.of(5), List.of()))),
                        new DuckCall("formerAddress", List.of(), List.of()));
        assertThat(user.address()).isSameAs(user.address()).hasToString("user.address()");
        assertThat(refusalOf(() -> duckCalls(doubleOf(User.class))))
                .isEqualTo("Cannot list the calls of this User: it is no duck. Make it with duckOf.");
    }

    interface Disk {
        String read();
    }

    @Test
    void anUndeclaredCheckedExceptionReachesTheCallerAsItself() {
        IOException full = new IOException("The disk is full.");
        Disk disk = doubleOf(Disk.class);
        spy(disk).on("read").answers(call -> {
            throw full;
        });

        assertThat(Assertions.catchThrowable(disk::read)).isSameAs(full);
        assertThat(Assertions.catchThrowable(Crispy.spyAround(Disk.class, disk)::read))
                .isSameAs(full);
    }

    abstract static class TypeToken<T> {}

    interface Response {
        <T> T body(Class<T> type);

        <T> T body(TypeToken<T> type);

        <T> Supplier<T> later(Class<T> type);

        <T> T echo(T value);
    }

    @Test
    void aDuckAnswersAGenericMethodWithTheTypeThatItsArgumentNames() {
        Response response = duckOf(Response.class);

        assertThat(response.body(User.class)).isInstanceOf(User.class);
        assertThat(response.later(User.class).get()).isInstanceOf(User.class);
        assertThat(response.body(new TypeToken<List<User>>() {})).isEmpty();
        assertThat(response.body(int.class)).isZero();
        assertThat(response.echo("unknown")).isNull();
    }
}
