package dev.crispy;

import static dev.crispy.Args.any;
import static dev.crispy.Args.eq;
import static dev.crispy.Args.like;
import static dev.crispy.Args.that;
import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.once;
import static dev.crispy.api.Times.times;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.api.CallPattern;
import dev.crispy.api.Spy;
import dev.crispy.junit.CrispyExtension;
import dev.crispy.testing.Jupiter;
import dev.crispy.testing.Outcomes;
import dev.crispy.testing.SystemProperty;
import java.time.DayOfWeek;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.AdditionalMatchers;
import org.mockito.ArgumentCaptor;
import org.mockito.Mockito;

@ExtendWith(CrispyExtension.class)
class BindingTests {
    record Mail(String to, int priority, boolean isUrgent) {}

    interface Mailer {
        void send(Mail mail, String copyTo);

        void retry(Mail mail, boolean isLast);

        void expire(String key, Duration after);

        void charge(long cents);

        void discount(double rate);

        void put(String key, long count);

        void delete(byte[]... keys);

        void tag(String name, String... tags);

        void run(Runnable job, Class<?> type, DayOfWeek day);
    }

    private final Mailer mailer = doubleOf(Mailer.class);
    private final Spy<Mailer> spy = spy(mailer);

    @Test
    void aMatcherInsideAnArgumentIsRefused() {
        List<CallPattern<Mailer>> nested = List.of(
                m -> m.expire("draft", Duration.ofSeconds(any())),
                m -> m.expire(Mockito.eq("draft"), Duration.ofSeconds(Mockito.anyLong())),
                m -> m.send(new Mail(any(), 1, true), null),
                m -> m.retry(new Mail("ann", 1, any()), false));

        assertThat(nested)
                .allSatisfy(
                        lambda -> assertThat(refusalOf(() -> spy.on(lambda)))
                                .startsWith("Cannot place ")
                                .endsWith(
                                        "a matcher must be a whole argument. Match a part of an argument with that(...) or like(...)."));
        assertThat(refusalOf(() -> spy.on(m -> m.send(new Mail(Mockito.any(), 1, true), null))))
                .isEqualTo(
                        "Cannot tell whether <any> is a whole argument or inside argument 1, Mail[to=null, priority=1, isUrgent=true]. A matcher must be a whole argument; if it is, put argument 1 in eq(...).");
    }

    @Test
    void anArgumentFromBeforeTheLambdaCannotHoldAMatcher() {
        Mail draft = new Mail(null, 1, true);
        mailer.send(draft, "bob");

        spy.on(m -> m.send(draft, Mockito.any())).verify(once());
        spy.on("send").with(eq(draft), Mockito.any()).verify(once());
    }

    @Test
    void aMatcherInAVariableLandsWhereItIsPassed() {
        mailer.put("tea", 9);
        long many = that((Long count) -> count > 5);
        String drink = that((String key) -> key.startsWith("t"));

        spy.on(m -> m.put(drink, many)).verify(once());
        spy.on("put").with(drink, many).verify(once());
        spy.on("put").with("jam", many).verify(never());
    }

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    private static <T> T whatever() {
        return any();
    }

    @Test
    void everyTypeHasAPlaceholderEvenThroughAGenericHelper() {
        mailer.run(() -> {}, null, DayOfWeek.MONDAY);
        mailer.put("tea", 1);

        spy.on(m -> m.run(any(), any(), any())).verify(once());
        spy.on(m -> m.run(any(), null, any())).verify(once());
        spy.on(m -> m.run(null, any(), any())).verify(never());
        spy.on(m -> m.put(whatever(), 1)).verify(once());
    }

    @Test
    void whatNoCallCouldMatchIsRefused() {
        assertThat(refusalOf(() -> spy.on(m -> m.charge(AdditionalMatchers.gt(1000)))))
                .isEqualTo(
                        "Cannot use gt(1000) for argument 1: it matches only Integer, and the parameter is of type long. Use a matcher of that type, such as any().");
        assertThat(refusalOf(() -> spy.on(m -> m.discount(AdditionalMatchers.not(AdditionalMatchers.geq(30))))))
                .contains("it matches only Integer");
        assertThat(refusalOf(() -> spy.on("send").with(Mockito.anyString(), any())))
                .contains("no call can have these arguments");
        assertThat(refusalOf(() -> spy.on("expire").with("a", like(new Mail("a", 1, true)))))
                .contains("no call can have these arguments");
        assertThat(refusalOf(() -> spy.received("discount", 10)))
                .isEqualTo(
                        "Cannot select mailer.discount(10): no call can have these arguments. Give arguments for discount(double).");
    }

    @Test
    void valuesThatWouldNotCompileWereNotReceivedUnlessTheSpyIsStrict() {
        assertThat(Outcomes.warningsOf(
                        () -> assertThat(spy.received("put", "tea")).isFalse()))
                .singleElement()
                .asString()
                .startsWith("Cannot select mailer.put(\"tea\"): no call can have these arguments.");
        SystemProperty.with(
                "crispy.strict",
                "true",
                () -> assertThat(refusalOf(() -> spy(doubleOf(Mailer.class)).received("put", "tea")))
                        .contains("no call can have these arguments"));
    }

    @Test
    void theAdviceNamesThePlainValueAsItIsWritten() {
        mailer.put("tea", 0);

        spy.on(m -> m.put(Mockito.anyString(), 0)).verify(once());
        assertThat(refusalOf(() -> spy.on("put").with(0L, Mockito.anyLong()))).endsWith("Write it as eq(0L).");
    }

    @Test
    void anArrayMayBeOneOfTheVarargs() {
        mailer.delete(new byte[] {1, 2});
        ArgumentCaptor<byte[]> key = ArgumentCaptor.forClass(byte[].class);

        spy.on(m -> m.delete(key.capture())).verify(once());
        spy.on("delete").with(any(byte[].class)).verify(once());
        assertThat(key.getValue()).containsExactly(1, 2);
    }

    @Test
    void anyIsOneOfTheVarargsInALambdaAsInWith() {
        mailer.tag("none");
        mailer.tag("null", (String[]) null);
        mailer.tag("one", "a");
        mailer.tag("two", "a", "b");

        assertThat(spy.on(m -> m.tag(any(), any())).messages())
                .map(call -> call.argument(0))
                .containsExactly("null", "one");
        assertThat(spy.on("tag").with(any(), any()).messages())
                .map(call -> call.argument(0))
                .containsExactly("null", "one");
        spy.on(m -> m.tag(any(), any(String[].class))).verify(times(3));
    }

    @Test
    void aQueryMayBeAnArgumentBesideAMatcher() {
        mailer.charge(7);
        mailer.put("tea", 7);

        spy.on("put").with(any(), spy.on("charge").argument(Long.class)).verify(once());
        spy.on(m -> m.put(Mockito.anyString(), spy.on("charge").with(any()).argument(Long.class)))
                .verify(once());
        spy.on(m -> m.put(any(), spy.countReceived("charge"))).verify(never());
    }

    @Test
    void mockitosEqPrintsItsValueOnlyForAMessage() {
        AtomicInteger printed = new AtomicInteger();
        Runnable job = new Thread() {
            @Override
            public String toString() {
                return "job " + printed.incrementAndGet();
            }
        };
        mailer.run(job, null, null);

        spy.on(m -> m.run(Mockito.eq(job), any(), any())).verify(once());
        assertThat(printed).hasValue(0);
    }

    @ExtendWith(CrispyExtension.class)
    @TestMethodOrder(MethodOrderer.MethodName.class)
    static class Neighbours {
        @Test
        void aGuilty() {
            doubleOf(Mailer.class).put(Mockito.anyString(), 1);
        }

        @Test
        void bUsesNoSpy() {
            assertThat(Mockito.anyInt()).isZero();
        }

        @Test
        void cInnocent() {
            Mailer mailer = doubleOf(Mailer.class);
            mailer.charge(0);
            spy(mailer).on(m -> m.charge(0)).verify(once());
            assertThatThrownBy(Mockito::validateMockitoUsage).hasMessageContaining("Misplaced");
        }
    }

    @Test
    void aStrayMatcherOfMockitosFailsItsOwnTestIfThatUsesASpy() {
        Jupiter outcome = Jupiter.run(Neighbours.class);

        assertThat(outcome.passed()).isEqualTo(2);
        assertThat(outcome.failures())
                .singleElement()
                .extracting(Throwable::getMessage)
                .asString()
                .startsWith("Cannot use <any string>: it was made outside a selection.");
    }
}
