package dev.crispy;

import static dev.crispy.Crispy.allCallers;
import static dev.crispy.Crispy.except;
import static dev.crispy.Crispy.isSpied;
import static dev.crispy.Crispy.only;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.testing.Outcomes.namesOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.crispy.api.Invocation;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Spy;
import dev.crispy.fixtures.Cart;
import dev.crispy.junit.CrispyExtension;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CrispyExtension.class)
class InPlaceSpyTests {
    private final Cart cart = new Cart();

    @Test
    void logsEveryCallInOrderOfEntryAndLetsItRun() {
        Spy<Cart> spy = spyInto(cart);

        assertThat(cart.add("tea", 2)).isEqualTo(1);
        assertThat(cart.total()).isEqualTo(100);

        assertThat(spy.receivedMessages())
                .containsExactly(
                        ReceivedMessage.of("add", "tea", 2),
                        ReceivedMessage.of("check", 2),
                        ReceivedMessage.of("total"));
        assertThat(spy(cart)).isSameAs(spy);
    }

    @Test
    void leavesOtherInstancesAlone() {
        Cart other = new Cart();
        spyInto(cart).stub("name", "stubbed");

        assertThat(other.name()).isEqualTo("cart");
        assertThat(isSpied(other)).isFalse();
        assertThat(spy(cart).receivedMessages()).isEmpty();
    }

    @Test
    void aMessageTellsAllAboutItsCall() throws Exception {
        spyInto(cart);
        int line = new Throwable().getStackTrace()[0].getLineNumber();
        cart.add("tea", 2);

        ReceivedMessage add = spy(cart).receivedMessages().get(0);
        assertThat(add.receiver()).isSameAs(cart);
        assertThat(add.method()).isEqualTo(Cart.class.getMethod("add", String.class, long.class));
        assertThat(add.argument(1, long.class)).isEqualTo(2);
        assertThat(add.result(Integer.class)).isEqualTo(1);
        assertThat(add.isFinished()).isTrue();
        assertThat(add.wasStubbed()).isFalse();
        assertThat(add.thrown()).isEmpty();
        assertThat(add.thread()).isSameAs(Thread.currentThread());
        assertThat(add.caller().orElseThrow())
                .hasToString("dev.crispy.InPlaceSpyTests.aMessageTellsAllAboutItsCall(InPlaceSpyTests.java:"
                        + (line + 1) + ")");
        assertThat(refusalOf(() -> add.argument(2)))
                .isEqualTo("Cannot read the argument at index 2 of add(\"tea\", 2): it has 2, counted from 0.");
        assertThat(refusalOf(() -> add.result(String.class)))
                .isEqualTo(
                        "Cannot read the result of add(\"tea\", 2) as String: it is of type Integer. Ask for that type.");
    }

    static class Door {
        final Runnable callback = this::open;
        int openings;

        void open() {
            openings++;
        }
    }

    @Test
    void seesACallThroughAReferenceFromBeforeTheSpy() {
        Door door = new Door();
        spyInto(door);

        door.callback.run();

        assertThat(spy(door).receivedMessages())
                .singleElement()
                .extracting(ReceivedMessage::receiver)
                .isSameAs(door);
        assertThat(door.openings).isEqualTo(1);
    }

    record Money(String currency, long cents) implements Serializable {}

    @Test
    void aValueKeepsItsHashItsTextAndItsBytes() throws IOException {
        Money money = new Money("EUR", 5);
        Set<Money> set = new HashSet<>(Set.of(money));
        byte[] before = serialized(money);

        spyInto(money);

        assertThat(set.contains(new Money("EUR", 5))).isTrue();
        assertThat(money).hasSameHashCodeAs(new Money("EUR", 5)).hasToString("Money[currency=EUR, cents=5]");
        assertThat(serialized(money)).isEqualTo(before);
        assertThat(spy(money).receivedMessages()).isEmpty();
    }

    @Test
    void objectMethodsAreLoggedOnlyWhenNamed() {
        Money money = new Money("EUR", 5);
        spyInto(money, only("toString"));

        assertThat(money.toString() + money.hashCode() + money.cents()).isNotEmpty();

        assertThat(namesOf(spy(money))).containsExactly("toString");
    }

    static class Repo<T> {
        final List<String> bodies = new ArrayList<>();

        T save(T item) {
            bodies.add("Repo");
            return item;
        }
    }

    static class NameRepo extends Repo<String> {
        @Override
        String save(String name) {
            bodies.add("NameRepo");
            return super.save(name);
        }

        void saveRaw(String name) {
            super.save(name);
        }
    }

    @Test
    void anOverrideWithItsBridgeAndItsSuperCallIsOneEntry() {
        Repo<String> repo = new NameRepo();
        spyInto(repo);

        repo.save("ann");

        assertThat(repo.bodies).containsExactly("NameRepo", "Repo");
        assertThat(spy(repo).receivedMessages())
                .singleElement()
                .satisfies(save -> assertThat(save.caller().orElseThrow().getClassName())
                        .isEqualTo(getClass().getName()));
    }

    @Test
    void aSuperCallFromAnotherMethodIsAnEntry() {
        NameRepo repo = new NameRepo();
        spyInto(repo).on("save").callsOriginal();

        repo.saveRaw("ann");

        assertThat(namesOf(spy(repo))).containsExactly("saveRaw", "save");
        assertThat(repo.bodies).containsExactly("Repo");
    }

    interface Polite {
        default String greet() {
            return "hello";
        }
    }

    static class Hidden {
        public String inherited() {
            return "real";
        }
    }

    public static class Visible extends Hidden implements Polite {}

    @Test
    void inheritedAndDefaultMethodsAreLoggedOnceAndStubbed() {
        Visible spied = new Visible();
        spyInto(spied).stub(Map.of("inherited", "a", "greet", "b"));

        assertThat(spied.inherited() + spied.greet()).isEqualTo("ab");
        assertThat(new Visible().inherited() + new Visible().greet()).isEqualTo("realhello");
        assertThat(namesOf(spy(spied))).containsExactly("inherited", "greet");
    }

    static class Rocket {
        int countdown(int n) {
            return n == 0 ? 0 : 1 + countdown(n - 1);
        }
    }

    @Test
    void eachStepOfARecursionIsAnEntryAlsoThroughAStub() {
        Rocket rocket = new Rocket();
        spyInto(rocket);
        rocket.countdown(3);
        assertThat(spy(rocket).countReceived("countdown")).isEqualTo(4);

        spyInto(rocket).on("countdown").answers(Invocation::callOriginal);
        assertThat(rocket.countdown(3)).isEqualTo(3);
        assertThat(spy(rocket).receivedMessages())
                .extracting(call -> call.argument(0))
                .containsExactly(3, 2, 1, 0);
    }

    sealed interface Shape {
        int sides();
    }

    static final class Square implements Shape {
        @Override
        public int sides() {
            return 4;
        }
    }

    record Polygon(int sides) implements Shape {}

    enum Basic implements Shape {
        TRIANGLE {
            @Override
            public int sides() {
                return 3;
            }
        }
    }

    @Test
    void spiesOnFinalClassesRecordsEnumConstantsAndSealedMembers() {
        for (Shape shape : List.of(new Square(), new Polygon(5), Basic.TRIANGLE)) {
            spyInto(shape).when(s -> s.sides()).returns(99);

            assertThat(shape.sides()).isEqualTo(99);
            assertThat(namesOf(spy(shape))).containsExactly("sides");
        }
    }

    static class Primitives {
        double sum(boolean z, byte b, char c, short s, int i, long j, float f, double d) {
            double total = z ? 1 : 0;
            for (long k = 0; k < 1; k++) {
                total += b + c + s + i + (double) j + f + d;
            }
            return total;
        }

        synchronized char first(String text) {
            try {
                return text.charAt(0);
            } catch (IndexOutOfBoundsException empty) {
                return '?';
            }
        }

        float half(float value) {
            while (value > 1) {
                value /= 2;
            }
            return value;
        }
    }

    @Test
    void everyPrimitiveLoopAndHandlerSurvivesWeaving() {
        Primitives subject = new Primitives();
        spyInto(subject);

        subject.sum(true, (byte) 1, 'a', (short) 2, 3, 4L, 5f, 6d);
        subject.first("");
        subject.half(3f);

        assertThat(spy(subject).receivedMessages())
                .extracting(ReceivedMessage::result)
                .containsExactly(119d, '?', 0.75f);
        assertThat(spy(subject).on("sum").first().arguments())
                .containsExactly(true, (byte) 1, 'a', (short) 2, 3, 4L, 5f, 6d);
    }

    @Test
    void theSameExceptionWithTheSameFramesReachesTheCaller() {
        Throwable before = catchThrowable(() -> cart.add("tea", 0));
        spyInto(cart);

        Throwable during = catchThrowable(() -> cart.add("tea", 0));

        assertThat(spy(cart).on("add").first().thrown()).containsSame(during);
        assertThat(Arrays.copyOf(during.getStackTrace(), 2)).containsExactly(Arrays.copyOf(before.getStackTrace(), 2));
        assertThat(during.getStackTrace()).hasSameSizeAs(before.getStackTrace());
    }

    static class Mailer {
        void send(String recipient, int retries) {}
    }

    @Test
    void parameterNamesSurvive() {
        Supplier<List<String>> names = () -> Arrays.stream(Mailer.class.getDeclaredMethods()[0].getParameters())
                .map(Parameter::getName)
                .toList();
        assertThat(names.get()).containsExactly("recipient", "retries");
        spyInto(new Mailer());
        assertThat(names.get()).containsExactly("recipient", "retries");
        CrispyWorld.reset();
        assertThat(names.get()).containsExactly("recipient", "retries");
    }

    @Test
    void exceptAndOnlyDecideWhatIsLoggedButNotWhatIsStubbed() {
        spyInto(cart, except("c*", "name")).stub("name", "stubbed");
        cart.add("tea", 1);
        assertThat(cart.name()).isEqualTo("stubbed");
        assertThat(namesOf(spy(cart))).containsExactly("add");

        spyInto(cart, only("*ea*"));
        cart.add("tea", 1);
        cart.clear();
        assertThat(namesOf(spy(cart))).containsExactly("clear");
    }

    @Test
    void spyingAgainClearsTheLogAndTheStubsButKeepsTheOptions() {
        Spy<Cart> spy = spyInto(cart, except("check")).stub("name", "stubbed");
        cart.total();

        assertThat(spyInto(cart)).isSameAs(spy);

        cart.add(cart.name(), 1);
        assertThat(spy.receivedMessages())
                .containsExactly(ReceivedMessage.of("name"), ReceivedMessage.of("add", "cart", 1));
    }

    @Test
    void aStoppedSpyLogsNothingButStillAnswers() {
        Spy<Cart> spy = spyInto(cart).stub("name", "stubbed");
        cart.total();
        spy.stop();
        assertThat(cart.name()).isEqualTo("stubbed");
        spy.restart();
        cart.clear();

        assertThat(namesOf(spy)).containsExactly("total", "clear");
    }

    @Test
    void theLogIsHandedOutAsAnImmutableCopy() {
        List<ReceivedMessage> early = spyInto(cart).receivedMessages();
        cart.total();

        assertThat(early).isEmpty();
        assertThat(spy(cart).receivedMessages()).isUnmodifiable();
    }

    @Test
    void callersAreKeptForTheFirstHundredCallsOrForAll() {
        spyInto(cart);
        IntStream.range(0, 150).forEach(i -> cart.total());
        assertThat(spy(cart)
                        .on("total")
                        .where(call -> call.caller().isPresent())
                        .count())
                .isEqualTo(100);

        spyInto(cart, allCallers());
        IntStream.range(0, 150).forEach(i -> cart.total());
        assertThat(spy(cart)
                        .on("total")
                        .where(call -> call.caller().isPresent())
                        .count())
                .isEqualTo(150);
    }

    static class Late {
        int use(Cart cart) {
            int line = new Throwable().getStackTrace()[0].getLineNumber();
            cart.total();
            return line + 1;
        }
    }

    @Test
    void aCallerKeepsItsLineWhenItsClassIsWovenLater() {
        spyInto(cart);
        int line = new Late().use(cart);

        spyInto(new Late());

        assertThat(spy(cart).on("total").first().caller().orElseThrow().getLineNumber())
                .isEqualTo(line);
    }

    @Test
    void noCallIsLostAmongManyThreads() throws Exception {
        spyInto(cart);
        ExecutorService pool = Executors.newFixedThreadPool(8);
        List<Callable<Object>> workers = IntStream.range(0, 8)
                .mapToObj(worker ->
                        Executors.callable(() -> IntStream.range(0, 10_000).forEach(i -> cart.note("w" + worker, i))))
                .toList();
        pool.invokeAll(workers);
        pool.shutdown();

        assertThat(spy(cart).countReceived("note")).isEqualTo(80_000);
        assertThat(spy(cart)
                        .on("note")
                        .where(call -> call.argument(0).equals("w3"))
                        .messages())
                .extracting(call -> call.argument(1, Integer.class))
                .hasSize(10_000)
                .isSorted();
    }

    private static byte[] serialized(Object value) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
        }
        return bytes.toByteArray();
    }
}
