package dev.crispy;

import static dev.crispy.Args.like;
import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.once;
import static dev.crispy.testing.Outcomes.failureOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.CallPattern;
import dev.crispy.fixtures.Cart;
import dev.crispy.junit.CrispyExtension;
import dev.crispy.testing.FreshJvm;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.sql.SQLException;
import java.util.AbstractList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.EventObject;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CrispyExtension.class)
class LikeTests {
    private final Cart cart = doubleOf(Cart.class);

    private boolean areAlike(Object example, Object argument) {
        spyInto(cart);
        cart.keep(argument);
        return spy(cart).on(c -> c.keep(like(example))).count() == 1;
    }

    private String differenceOf(Object example, Object argument) {
        assertThat(areAlike(example, argument)).isFalse();
        return failureOf(() -> spy(cart).on(c -> c.keep(like(example))).verify());
    }

    static class Page extends ArrayList<String> {
        final int total;

        Page(int total, String... rows) {
            super(List.of(rows));
            this.total = total;
        }
    }

    @Test
    void aCollectionsOwnFieldsAreState() {
        assertThat(areAlike(new Page(1, "a"), new Page(1, "a"))).isTrue();
        assertThat(differenceOf(new Page(250, "a"), new Page(1, "a")))
                .contains("argument 1.total: expected 250 but was 1");
        assertThat(differenceOf(new Page(1, "b"), new Page(1, "a")))
                .contains("argument 1[0]: expected \"b\" but was \"a\"");
        assertThat(areAlike(List.of(1), new ArrayDeque<>(List.of(1L)))).isTrue();
    }

    @Test
    void anExceptionsCauseAndSqlStateAreState() {
        assertThat(areAlike(new IOException("a", new Error("b")), new IOException("a", new Error("b"))))
                .isTrue();
        assertThat(differenceOf(new IOException("a", new Error("b")), new IOException("a", new Error("c"))))
                .contains("argument 1.cause.message: expected");
        assertThat(differenceOf(new SQLException("a", "23505"), new SQLException("a", "08001")))
                .contains("argument 1.SQLState: expected \"23505\"");
    }

    static class Started extends EventObject {
        final Pattern job;
        final Object lock = new Object();
        transient String cachedText;

        Started(Object source, String job) {
            super(source);
            this.job = Pattern.compile(job);
        }
    }

    @Test
    void cachesAndATransientSourceAreNoState() {
        Started used = new Started("scheduler", "(?<name>a+)");
        used.cachedText = used.job.matcher("aa").replaceAll("${name}");

        assertThat(areAlike(new Started("test", "(?<name>a+)"), used)).isTrue();
        assertThat(differenceOf(new Started("test", "b"), used)).contains("argument 1.job.pattern: expected");
    }

    record Upload(String name, InputStream content) {}

    @Test
    void whatCannotBeReadIsRefusedUnlessSomethingElseDiffers() {
        Upload sent = new Upload("a", new ByteArrayInputStream(new byte[1]));
        Upload example = new Upload("a", new ByteArrayInputStream(new byte[1]));

        assertThat(refusalOf(() -> areAlike(example, sent)))
                .startsWith("Cannot tell whether the argument is like(Upload[")
                .endsWith(
                        "Crispy does not read what is lazy, a resource or closed to it. Leave it out, as in like(example, \"content\"), or use that(...).");
        spy(cart).on(c -> c.keep(like(example, "content"))).verify(once());
        assertThat(areAlike(new Upload("a", sent.content), sent)).isTrue();
        assertThat(areAlike(new Upload("b", example.content), sent)).isFalse();
    }

    static class Lazy extends AbstractList<String> {
        static int loads;

        @Override
        public String get(int index) {
            throw new IllegalStateException("The session is closed.");
        }

        @Override
        public int size() {
            return ++loads;
        }
    }

    static class Nosy extends Exception {
        Nosy(String message) {
            super(message);
        }

        @Override
        public String getMessage() {
            return "load " + ++Lazy.loads;
        }
    }

    @Test
    void readingRunsNoCodeOfTheApplication() {
        Lazy.loads = 0;

        assertThat(areAlike(new Nosy("a"), new Nosy("a"))).isTrue();
        assertThat(areAlike(new Nosy("a"), new Nosy("b"))).isFalse();
        assertThat(refusalOf(() -> areAlike(List.of("a"), new Lazy()))).startsWith("Cannot tell whether");
        assertThat(Lazy.loads).isZero();
    }

    static class Member {
        String name;
        final Set<Member> knows = new HashSet<>();
    }

    static Member club(int size, String lastName) {
        List<Member> members = Stream.generate(Member::new).limit(size).toList();
        for (int i = 0; i < size; i++) {
            members.get(i).name = i == size - 1 ? lastName : "member " + i % 7;
            members.get(i).knows.addAll(members.subList(i % 2 == 0 ? size / 2 : 0, i % 2 == 0 ? size : size / 2));
        }
        return members.get(0);
    }

    static class LargeValues {
        record Row(int id, String text) {}

        static Set<Row> rows(String last) {
            return IntStream.range(0, 100_000)
                    .mapToObj(i -> new Row(i, i == 99_999 ? last : "row"))
                    .collect(Collectors.toSet());
        }

        static byte[] file(int last) {
            byte[] content = new byte[20 << 20];
            content[content.length - 1] = (byte) last;
            return content;
        }

        static void explain(Object sent, Object twin, Object other) {
            Cart cart = doubleOf(Cart.class);
            cart.keep(sent);
            spy(cart).on(c -> c.keep(like(twin))).verify(once());
            for (CallPattern<Cart> wrong : List.<CallPattern<Cart>>of(c -> c.keep(like(other)), c -> c.keep(other))) {
                try {
                    spy(cart).on(wrong).verify();
                } catch (AssertionError failure) {
                    failure.getMessage()
                            .lines()
                            .filter(line -> line.startsWith("  argument"))
                            .limit(1)
                            .forEach(System.out::println);
                }
            }
            CrispyWorld.reset();
        }

        public static void main(String[] arguments) {
            explain(file(1), file(1), file(2));
            explain(rows("a"), rows("a"), rows("b"));
            explain(club(1_000, "ann"), club(1_000, "ann"), club(1_000, "bob"));
        }
    }

    @Test
    void largeValuesAreComparedAndExplainedInASmallHeap() throws Exception {
        assertThat(FreshJvm.outputOf(LargeValues.class, "-Xmx256m", "-XX:TieredStopAtLevel=4"))
                .satisfiesExactly(
                        line -> assertThat(line).endsWith("argument 1[20971519]: expected 2 but was 1"),
                        line -> assertThat(line).endsWith("argument 1[20971519]: expected 2 but was 1"),
                        line -> assertThat(line).endsWith(".text: expected \"b\" but was \"a\""),
                        line -> assertThat(line).endsWith(".text: expected \"b\" but was \"a\""),
                        line -> assertThat(line).endsWith(".name: expected \"bob\" but was \"ann\""),
                        line -> assertThat(line).endsWith(".name: expected \"bob\" but was \"ann\""));
    }

    @Test
    void anExamplePastTheLimitIsRefusedAtOnce() {
        List<Member> many = Stream.generate(Member::new).limit(250_001).toList();

        assertThat(refusalOf(() -> like(many)))
                .isEqualTo(
                        "Cannot use like(...): it would look into more than 500000 objects. Ignore the field that leads to them, or use that(...).");
    }

    static class Place {
        final String zip;

        Place(String zip) {
            this.zip = zip;
        }
    }

    static class Parcel {
        final Place billing;
        final Object shipping;

        Parcel(Place both, Function<Place, Object> holder) {
            this.billing = both;
            this.shipping = holder.apply(both);
        }
    }

    @Test
    void anIgnoredPathDoesNotExcuseAnotherPathToTheSameObject() {
        for (Function<Place, Object> holder :
                List.<Function<Place, Object>>of(place -> place, List::of, Set::of, place -> Map.of(place, 1))) {
            spyInto(cart);
            cart.keep(new Parcel(new Place("1000"), holder));

            spy(cart)
                    .on(c -> c.keep(like(new Parcel(new Place("1000"), holder), "billing.zip")))
                    .verify(once());
            spy(cart)
                    .on(c -> c.keep(like(new Parcel(new Place("2000"), holder), "billing.zip")))
                    .verify(never());
            spy(cart)
                    .on(c -> c.keep(like(new Parcel(new Place("2000"), holder), "billing.zip", "shipping.zip")))
                    .verify(once());
        }
    }
}
