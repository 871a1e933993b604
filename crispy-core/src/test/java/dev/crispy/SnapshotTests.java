package dev.crispy;

import static dev.crispy.Args.like;
import static dev.crispy.Args.same;
import static dev.crispy.Args.that;
import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.once;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.fixtures.Cart;
import dev.crispy.junit.CrispyExtension;
import dev.crispy.testing.Jupiter;
import java.time.DayOfWeek;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.ArgumentCaptor;
import org.mockito.Mockito;
import reactor.core.publisher.Flux;

@ExtendWith(CrispyExtension.class)
class SnapshotTests {
    private final Cart cart = doubleOf(Cart.class, Crispy.snapshotArguments());

    static class Ticket {
        String state;

        Ticket(String state) {
            this.state = state;
        }
    }

    @Test
    void everyMatcherAndCaptorSeesTheArgumentAsItWas() {
        ArgumentCaptor<Ticket> early = ArgumentCaptor.forClass(Ticket.class);
        spy(cart).on(c -> c.keep(early.capture())).expect(once());
        Ticket ticket = new Ticket("open");
        cart.keep(ticket);
        ticket.state = "closed";

        spy(cart).on(c -> c.keep(like(new Ticket("open")))).verify(once());
        spy(cart).on(c -> c.keep(like(new Ticket("closed")))).verify(never());
        spy(cart)
                .on(c -> c.keep(that((Ticket each) -> each.state.equals("open"))))
                .verify(once());
        spy(cart)
                .on(c -> c.keep(Mockito.<Ticket>argThat(each -> each.state.equals("open"))))
                .verify(once());
        spy(cart).on(c -> c.keep(same(ticket))).verify(once());
        spy(cart).on(c -> c.keep(Mockito.same(ticket))).verify(once());
        spy(cart).on(c -> c.keep(Mockito.eq(ticket))).verify(once());
        assertThat(early.getValue().state).isEqualTo("open");
    }

    static final class Invoice {
        Long id;
        boolean isPaid;

        @Override
        public boolean equals(Object other) {
            return this == other || (other instanceof Invoice invoice && id != null && id.equals(invoice.id));
        }

        @Override
        public int hashCode() {
            return 7;
        }
    }

    @Test
    void anArgumentThatHasNotChangedMatchesAsWithoutSnapshots() {
        Invoice invoice = new Invoice();
        List<Object> arguments = List.of(
                invoice,
                new ArrayList<>(List.of(new Invoice())),
                new EnumMap<>(Map.of(DayOfWeek.MONDAY, new Ticket("a"))),
                Mockito.mock(ArrayList.class),
                Mockito.mock(Ticket.class));
        arguments.forEach(cart::keep);

        for (Object each : arguments) {
            spy(cart).on(c -> c.keep(each)).verify(once());
            spy(cart).on(c -> c.keep(same(each))).verify(once());
            spy(cart).on(c -> c.keep(that((Object actual) -> actual == each))).verify(once());
        }
        assertThat(spy(cart).receivedMessages().get(2).argument(0))
                .isInstanceOf(EnumMap.class)
                .isNotSameAs(arguments.get(2));
        invoice.isPaid = true;
        spy(cart).on(c -> c.keep(invoice)).verify(once());
    }

    record Route(String path, int stops, List<String> roles) {
        static int made;

        Route {
            made++;
            path = "/api" + path;
        }
    }

    @Test
    void noConstructorRunsAgain() {
        Route route = new Route("/orders", 3, new ArrayList<>(List.of("clerk")));
        int made = Route.made;
        cart.keep(route);
        route.roles.clear();

        assertThat(spy(cart).on("keep").argument(Route.class))
                .hasToString("Route[path=/api/orders, stops=3, roles=[clerk]]");
        assertThat(Route.made).isEqualTo(made);
    }

    @Test
    void aSubclassOfACollectionKeepsItsClassAndItsFields() {
        LikeTests.Page page = new LikeTests.Page(9, "a");
        cart.keep(page);
        page.clear();

        spy(cart).on(c -> c.keep(like(new LikeTests.Page(9, "a")))).verify(once());
    }

    interface Tickets {
        Ticket find(int id);

        Optional<Ticket> findIfAny(int id);

        CompletableFuture<Ticket> findLater(int id);

        Flux<Ticket> findAll();
    }

    @Test
    void theTraceShowsResultsAsTheyWere() {
        Ticket ticket = new Ticket("open");
        Tickets tickets = doubleOf(Tickets.class, Crispy.snapshotArguments(), Crispy.followResults());
        spy(tickets).on("find").returns(ticket);
        spy(tickets).on("findIfAny").returns(Optional.of(ticket));
        spy(tickets).on("findLater").returns(CompletableFuture.completedFuture(ticket));
        spy(tickets).on("findAll").returns(Flux.just(ticket));

        tickets.find(1);
        tickets.findIfAny(1);
        tickets.findLater(1).join();
        tickets.findAll().blockLast();
        ticket.state = "closed";

        assertThat(CrispyWorld.trace()).hasToString("""
   tickets.find(1) -> Ticket[state="open"]  [stubbed]
   tickets.findIfAny(1) -> Optional[Ticket[state="open"]]  [stubbed]
   tickets.findLater(1) -> future, completed with Ticket[state="open"]  [stubbed]
   tickets.findAll() -> Flux, emitted [Ticket[state="open"]]  [stubbed]""");
        assertThat(spy(tickets).on("find").first().result()).isSameAs(ticket);
    }

    @ExtendWith(CrispyExtension.class)
    @TestMethodOrder(MethodOrderer.MethodName.class)
    static class Failing {
        @Test
        void aMutableResult() {
            findAndFail(doubleOf(Tickets.class), new Ticket("open"));
        }

        @Test
        void bSnapshot() {
            findAndFail(doubleOf(Tickets.class, Crispy.snapshotArguments()), new Ticket("open"));
        }

        @Test
        void cNothingThatCanChange() {
            findAndFail(doubleOf(Tickets.class), null);
        }

        private static void findAndFail(Tickets tickets, Ticket found) {
            spy(tickets).on("find").returns(found);
            tickets.find(1);
            throw new AssertionError("failed");
        }
    }

    @Test
    void theTraceOfAFailureSaysIfItsValuesMayHaveChanged() {
        assertThat(Jupiter.run(Failing.class).failures())
                .extracting(
                        failure -> failure.getSuppressed()[0]
                                .getMessage()
                                .endsWith(
                                        "\n(Values are shown as they are now. To see them as they were at the call, spy with snapshotArguments.)"))
                .containsExactly(true, false, false);
    }

    @Test
    void aViewDoesNotReadTheApplicationsCollectionBehindIt() {
        AtomicInteger reads = new AtomicInteger();
        List<String> paged = new AbstractList<>() {
            @Override
            public String get(int index) {
                return "row " + reads.incrementAndGet();
            }

            @Override
            public int size() {
                reads.incrementAndGet();
                return 1;
            }
        };
        List<String> plain = new ArrayList<>(List.of("tea"));

        cart.keep(Collections.unmodifiableList(paged));
        assertThat(reads).hasValue(0);

        cart.keep(Collections.unmodifiableList(plain));
        plain.add("jam");
        assertThat(spy(cart).on("keep").last().argument(0)).isEqualTo(List.of("tea"));
    }
}
