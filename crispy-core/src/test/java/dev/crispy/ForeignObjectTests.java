package dev.crispy;

import static dev.crispy.Crispy.only;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.Crispy.spyIntoInstances;
import static dev.crispy.Crispy.spyOfInstances;
import static dev.crispy.api.Times.once;
import static dev.crispy.testing.Outcomes.namesOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.ReceivedMessage;
import dev.crispy.fixtures.Gateway;
import dev.crispy.fixtures.Greeter;
import dev.crispy.junit.CrispyExtension;
import dev.crispy.testing.Loaders;
import java.lang.reflect.Proxy;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.Mockito;

@ExtendWith(CrispyExtension.class)
class ForeignObjectTests {
    @Test
    void onlyTheSpiedListLogsAndOnlyItsPublicMethods() {
        List<String> spied = new ArrayList<>();
        List<String> twin = new ArrayList<>();
        spyInto(spied);

        spied.add("a");
        assertThat(twin.add("b") && twin.contains("b")).isTrue();

        assertThat(spy(spied).receivedMessages()).containsExactly(ReceivedMessage.of("add", "a"));
        spy(spied).on("add").verify(once());
        assertThat(refusalOf(() -> spy(spied).on("grow")))
                .endsWith("methods of JDK classes are seen only if they are public. Name a public one.");
    }

    @Test
    void mapsCanBeSpiedOnWhileTheJvmKeepsUsingOthers() throws Exception {
        for (Map<String, Integer> map : List.<Map<String, Integer>>of(new HashMap<>(), new ConcurrentHashMap<>())) {
            spyInto(map).when(m -> m.get("answer")).answers(call -> call.callOriginal("a") + 41);

            map.put("a", 1);
            assertThat(new Loaders().copy(Greeter.class)).isNotEqualTo(Greeter.class);

            assertThat(map.get("answer")).isEqualTo(42);
            assertThat(namesOf(spy(map))).containsExactly("put", "get");
        }
    }

    @Test
    void evenAllInstancesOfAJdkCollectionCanBeSpiedOn() throws Exception {
        for (Class<?> type : List.of(ArrayList.class, ConcurrentHashMap.class, AtomicReference.class)) {
            spyIntoInstances(type);
        }

        List<String> list = new ArrayList<>(3);
        assertThat(list.add("only mine")).isTrue();
        CompletableFuture.runAsync(() -> new ConcurrentHashMap<>().put("key", "also mine"))
                .get();

        assertThat(spyOfInstances(ArrayList.class).receivedOnce("add", "only mine"))
                .isTrue();
        assertThat(spyOfInstances(ConcurrentHashMap.class).receivedOnce("put", "key", "also mine"))
                .isTrue();
    }

    @Test
    void executorsClocksAndThreadsCanBeSpiedOn() throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(1);
        Clock clock = Clock.tickSeconds(ZoneOffset.UTC);
        Thread thread = new Thread(() -> {});
        spyInto(pool, only("submit", "execute"));
        spyInto(clock).stub("instant", Instant.EPOCH);
        spyInto(thread, only("start"));

        assertThat(pool.submit(clock::instant).get()).isEqualTo(Instant.EPOCH);
        pool.shutdown();
        thread.start();
        thread.join();

        assertThat(namesOf(spy(pool))).containsExactly("submit", "execute");
        assertThat(namesOf(spy(thread))).containsExactly("start");
    }

    @Test
    void aJdkProxyLogsEachCallOnce() {
        Gateway proxy = (Gateway) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Gateway.class}, (self, method, arguments) -> true);
        spyInto(proxy).when(g -> g.authorize("bad")).returns(false);

        assertThat(List.of(proxy.authorize("good"), proxy.authorize("bad"))).containsExactly(true, false);
        assertThat(CrispyWorld.trace())
                .hasToString(
                        "gateway.authorize(\"good\") -> true  [no stub matched; nearest: gateway.authorize(\"bad\"); argument 1: expected \"bad\" but was \"good\"]\ngateway.authorize(\"bad\") -> false  [stubbed]");
    }

    @Test
    @SuppressWarnings("unchecked")
    void anObjectFromALoaderThatCannotSeeCrispyLogsEachCallOnce() throws Exception {
        UnaryOperator<String> stranger = (UnaryOperator<String>)
                new Loaders().copy(Greeter.class).getConstructor().newInstance();
        spyInto(stranger).on("apply").answers(call -> call.callOriginal() + "!");

        assertThat(stranger.apply("ann")).isEqualTo("hello ann!");
        assertThat(namesOf(spy(stranger))).containsExactly("apply");
    }

    @Test
    void weavingDoesNotOpenTheJdkToTheApplication() {
        spyInto(new ArrayList<>());

        assertThat(String.class.getModule().isOpen("java.lang", getClass().getModule()))
                .isFalse();
    }

    static class MockedFirst {
        int next() {
            return 1;
        }
    }

    static class SpiedFirst extends MockedFirst {
        @Override
        int next() {
            return 1;
        }
    }

    @Test
    void sharesAClassAndEvenAnObjectWithMockitoInBothOrders() {
        MockedFirst mockedFirst = Mockito.spy(new MockedFirst());
        spyInto(mockedFirst);
        MockedFirst plain = new SpiedFirst();
        spyInto(plain);
        MockedFirst spiedFirst = Mockito.spy(new SpiedFirst());
        spyInto(spiedFirst);

        for (MockedFirst subject : List.of(mockedFirst, spiedFirst, plain)) {
            assertThat(subject.next()).isEqualTo(1);
            spy(subject).on("next").verify(once());
        }
        Mockito.verify(mockedFirst).next();
        Mockito.verify(spiedFirst).next();
    }

    @Test
    @SuppressWarnings("DirectInvocationOnMock")
    void seesTheCallsThatAMockitoMockAnswers() {
        spyInto(new Greeter());
        Greeter mock = Mockito.mock(Greeter.class);
        spyInto(mock);

        assertThat(mock.apply("ann")).isNull();

        spy(mock).on("apply").verify(once());
        Mockito.verify(mock).apply("ann");
    }
}
