package dev.crispy;

import static dev.crispy.Args.any;
import static dev.crispy.Args.that;
import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.once;
import static dev.crispy.api.Times.twice;
import static dev.crispy.testing.Outcomes.failureOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.Spy;
import dev.crispy.api.Stub;
import dev.crispy.junit.CrispyExtension;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.ArgumentCaptor;
import org.mockito.Mockito;

@ExtendWith(CrispyExtension.class)
class ChainLinkTests {
    interface Table {
        int rows();

        String owner();
    }

    interface Database {
        Table table(String name);
    }

    private final Database database = doubleOf(Database.class);
    private final Spy<Database> spy = spy(database);

    @Test
    void chainsKeepEachOthersStubsAndTheNewestWins() {
        spy.when(d -> d.table(any()).rows()).returns(1);
        spy.when(d -> d.table(that(name -> name.startsWith("ord"))).owner()).returns("ann");
        spy.when(d -> d.table(Mockito.eq("orders")).rows()).returns(3);
        spy.when(d -> d.table("users").owner()).returns("bob");

        assertThat(Stream.of("orders", "order lines", "users", "logs").map(database::table))
                .map(table -> table.rows() + " " + table.owner())
                .containsExactly("3 ann", "1 ann", "1 bob", "1 null");
        assertThat(database.table("logs")).isSameAs(database.table("logs"));
    }

    @Test
    void aLaterChainReachesADoubleThatALinkHasReturnedAlready() {
        spy.when(d -> d.table("orders").rows()).returns(3);
        Table orders = database.table("orders");
        Stub<String> owner = spy.when(d -> d.table(any()).owner()).returns("ann");

        assertThat(orders.owner() + orders.rows()).isEqualTo("ann3");
        owner.remove();
        assertThat(database.table("orders").owner() + database.table("orders").rows())
                .isEqualTo("null3");
    }

    @Test
    void aChainCountsOnlyItsOwnCallsAndFillsItsCaptors() {
        spy.when(d -> d.table(any()).rows()).returns(1);
        database.table("a").rows();
        database.table("b").owner();
        database.table("c").rows();
        ArgumentCaptor<String> names = ArgumentCaptor.forClass(String.class);

        spy.on(d -> d.table("a").rows()).verify(once());
        spy.on(d -> d.table("b").rows()).verify(never());
        spy.on(d -> d.table(names.capture()).rows()).verify(twice());
        assertThat(names.getAllValues()).containsExactly("a", "c");
        assertThat(spy.on(d -> d.table(any()).rows()).await(2, Duration.ZERO)).hasSize(2);
    }

    @Test
    void anExpectationUndoesNoStubAndHearsEveryDouble() {
        spy.when(d -> d.table("orders").rows()).returns(3);
        spy.on(d -> d.table(any()).owner()).expect(once());

        assertThat(database.table("orders").rows()).isEqualTo(3);
        database.table("orders").owner();
        CrispyWorld.verify();
        database.table("users").owner();
        assertThat(failureOf(CrispyWorld::verify)).contains("but it was received twice");
        CrispyWorld.reset();
    }
}
