package dev.crispy;

import static dev.crispy.Crispy.except;
import static dev.crispy.Crispy.snapshotArguments;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.testing.Outcomes.namesOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Spy;
import dev.crispy.fixtures.Cart;
import dev.crispy.junit.CrispyExtension;
import dev.crispy.testing.SystemProperty;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CrispyExtension.class)
class MatchingTests {
    private final Cart cart = new Cart();
    private final Spy<Cart> spy = spyInto(cart);

    @Test
    void noArgumentsMeansAnyAndWholeNumbersMatchByValue() {
        cart.add("tea", 2);

        assertThat(spy.receivedOnce("add")).isTrue();
        assertThat(spy.received("add", "tea", 2)).isTrue();
        assertThat(spy.received("add", "tea", (short) 2)).isTrue();
        assertThat(spy.received("add", "tea", 2.0)).isFalse();
        assertThat(spy.received("add", "tea", 3)).isFalse();
        assertThat(spy.received("add", "tea")).isFalse();
    }

    @Test
    void varargsMatchAndPrintByContent() {
        cart.note("none");
        cart.note("null", (Object) null);
        cart.note("two", 1, "b");
        cart.note("nested", (Object) new int[] {1, 2});

        assertThat(spy.receivedMessages())
                .map(Object::toString)
                .containsExactly(
                        "note(\"none\")",
                        "note(\"null\", null)",
                        "note(\"two\", 1, \"b\")",
                        "note(\"nested\", [1, 2])");
        assertThat(spy.receivedOnce("note", "none")).isTrue();
        assertThat(spy.receivedOnce("note", "null", null)).isTrue();
        assertThat(spy.receivedOnce("note", "two", 1, "b")).isTrue();
        assertThat(spy.receivedOnce("note", "two", new Object[] {1, "b"})).isTrue();
        assertThat(spy.receivedOnce("note", "nested", new int[] {1, 2})).isTrue();
        assertThat(spy.received("note", "nested", 1, 2)).isFalse();
        assertThat(spy.received("note", "null")).isFalse();
        assertThat(spy.on("note").with("two", 1, "b").count()).isEqualTo(1);
        assertThat(spy.on(c -> c.note("two", 1, "b")).count()).isEqualTo(1);
    }

    @Test
    void aLoneArrayOrNullMeansOneArgument() {
        cart.label(new String[] {"a", "b"});
        cart.label(new String[0]);
        cart.keep(null);

        assertThat(spy.countReceived("label", (Object[]) new String[] {"a", "b"}))
                .isEqualTo(1);
        assertThat(spy.countReceived("label", (Object[]) new String[0])).isEqualTo(1);
        assertThat(spy.on("label").with((Object[]) new String[] {"a", "b"}).count())
                .isEqualTo(1);
        assertThat(spy.on("label").with((Object) new String[] {"a", "b"}).count())
                .isEqualTo(1);
        assertThat(spy.received("label", "a", "b")).isFalse();
        assertThat(spy.received("keep", (Object[]) null)).isTrue();
        assertThat(spy.received("label", (Object[]) null)).isFalse();
    }

    @Test
    void anArrayOfOneIsNotItsElement() {
        cart.keep("a");

        assertThat(spy.received("keep", (Object[]) new String[] {"a"})).isFalse();
    }

    @Test
    void messagesAreEqualByTheSameRule() {
        cart.add("tea", 2);
        cart.label(new String[] {"a", "b"});
        Set<ReceivedMessage> log = new HashSet<>(spy.receivedMessages());

        assertThat(log.contains(ReceivedMessage.of("add", "tea", 2))).isTrue();
        assertThat(log.contains(ReceivedMessage.of("label", (Object[]) new String[] {"a", "b"})))
                .isTrue();
        assertThat(log.contains(ReceivedMessage.of("add"))).isFalse();
        assertThat(ReceivedMessage.of("add", 1))
                .isEqualTo(ReceivedMessage.of("add", 1L))
                .isNotEqualTo(ReceivedMessage.of("add", 2));
        assertThat(refusalOf(() -> ReceivedMessage.of("add").result()))
                .isEqualTo(
                        "Cannot answer result() for add(): ReceivedMessage.of makes a message only for comparing. Ask a message from a spy's log.");
    }

    @Test
    void comparingSeesStubsAndLogsNothing() {
        record Nosy(Cart cart) {
            @Override
            public boolean equals(Object other) {
                return other instanceof Nosy && cart.name().equals("stubbed");
            }

            @Override
            public int hashCode() {
                return cart.name().length();
            }
        }
        spy.stub("name", "stubbed");
        cart.keep(new Nosy(cart));

        assertThat(spy.received("keep", new Nosy(cart))).isTrue();
        assertThat(new HashSet<>(spy.receivedMessages())).contains(ReceivedMessage.of("keep", new Nosy(cart)));
        assertThat(namesOf(spy)).containsExactly("keep");
    }

    @Test
    void anArrayThatContainsItselfCanBeCompared() {
        Object[] one = new Object[1];
        Object[] other = new Object[1];
        one[0] = one;
        other[0] = other;
        cart.keep(one);

        assertThat(spy.received("keep", (Object) other)).isTrue();
    }

    @Test
    void anUnknownOrExceptedNameIsNotReceivedAndWarns() {
        List<String> warnings = new ArrayList<>();
        Logger logger = Logger.getLogger("dev.crispy");
        logger.setFilter(warning -> !warnings.add(warning.getMessage()));
        spyInto(cart, except("name"));
        cart.name();
        try {
            assertThat(spy.received("totl")).isFalse();
            assertThat(spy.countReceived("name")).isZero();
            assertThat(spy.received("total")).isFalse();
        } finally {
            logger.setFilter(null);
        }

        String end = " The answer is that it was not received; crispy.strict=true makes this an error.";
        assertThat(warnings)
                .containsExactly(
                        "Cannot check Cart.totl: there is no such method. Did you mean total()?" + end,
                        "Cannot check cart.name(): the spy leaves it out of the log. Take it off the except lists, or add it to only(...) or the pointcut."
                                + end);
    }

    @Test
    void strictModeRefusesAnUnknownName() {
        SystemProperty.with(
                "crispy.strict",
                "true",
                () -> assertThat(refusalOf(() -> spyInto(cart).received("totl")))
                        .isEqualTo("Cannot check Cart.totl: there is no such method. Did you mean total()?"));
    }

    static class Draft {
        String text = "old";
        final List<String> tags = new ArrayList<>(List.of("a"));
        final Draft self = this;
    }

    record Batch(List<Draft> drafts, Map<String, int[]> counts) {}

    @Test
    void snapshotsKeepWhatTheArgumentsWere() {
        spyInto(cart, snapshotArguments());
        Draft draft = new Draft();
        List<String> list = new ArrayList<>(List.of("a"));
        int[] counts = {1};
        cart.keep(list);
        cart.keep(draft);
        cart.keep(new Batch(List.of(draft), Map.of("k", counts)));
        list.clear();
        draft.text = "new";
        draft.tags.clear();
        counts[0] = 2;

        assertThat(spy.receivedOnce("keep", List.of("a"))).isTrue();
        assertThat(spy.receivedOnce("keep", draft))
                .as("an object without equals still matches itself")
                .isTrue();
        Batch batch = spy.on("keep").last().argument(0, Batch.class);
        assertThat(batch.counts().get("k")).containsExactly(1);
        assertThat(batch.drafts()).singleElement().satisfies(copy -> {
            assertThat(copy.text).isEqualTo("old");
            assertThat(copy.tags).containsExactly("a");
            assertThat(copy.self).isSameAs(copy);
        });
    }

    @Test
    void aSnapshotOfAJdkObjectWithoutEqualsStillMatchesIt() {
        spyInto(cart, snapshotArguments());
        Deque<String> queue = new ArrayDeque<>(List.of("a"));
        cart.keep(queue);
        queue.clear();

        assertThat(spy.on("keep").with(queue).first()).hasToString("keep([\"a\"])");
    }

    @Test
    void anAnswerGetsTheRealArgumentAndNotItsSnapshot() {
        spyInto(cart, snapshotArguments()).on("keep").answers(call -> call.argument(0, Draft.class).text = "answered");
        Draft draft = new Draft();

        cart.keep(draft);

        assertThat(draft.text).isEqualTo("answered");
    }
}
