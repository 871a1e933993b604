package dev.crispy.mockito;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static dev.crispy.api.Times.twice;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;

import dev.crispy.CrispyWorld;
import dev.crispy.junit.CrispyExtension;
import dev.crispy.testing.FreshJvm;
import dev.crispy.testing.Jupiter;
import java.lang.ref.WeakReference;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.Mockito;

/** What a mock's log keeps alive in a test that has a world. */
@ExtendWith(CrispyExtension.class)
@SuppressWarnings({"DirectInvocationOnMock", "MockNotUsedInProduction"})
class MockMemoryTests {
    interface Disk {
        byte[] swap(String name, byte[] block);
    }

    private static Disk newDisk() {
        return mock(
                Disk.class,
                Mockito.withSettings()
                        .mockMaker(CrispyMockMaker.class.getName())
                        .defaultAnswer(call -> new byte[] {7}));
    }

    private static List<WeakReference<byte[]>> swapOnce(Disk disk) {
        byte[] block = {1};
        return List.of(new WeakReference<>(block), new WeakReference<>(disk.swap("a", block)));
    }

    private static List<Boolean> survivors(List<WeakReference<byte[]>> references) {
        System.gc();
        return references.stream().map(each -> each.get() != null).toList();
    }

    @Test
    void itHoldsOnlyWhatMockitoHolds() {
        Disk disk = newDisk();
        List<WeakReference<byte[]>> argumentAndResult = swapOnce(disk);

        assertThat(survivors(argumentAndResult)).containsExactly(true, false);
        assertThat(CrispyWorld.trace()).hasToString("disk.swap(\"a\", [1]) -> (no longer kept)");
        // Mockito keeps the last call even then, in case it is about to be stubbed.
        disk.swap("b", null);
        Mockito.clearInvocations(disk);
        assertThat(survivors(argumentAndResult)).containsExactly(false, false);

        spy(disk).on("swap").verify(twice());
        assertThat(refusalOf(() -> spy(disk).on("swap").first().arguments()))
                .contains("Call spy(mock) before the calls");
    }

    @Test
    void onceATestAsksForTheSpyItHoldsAll() {
        Disk disk = newDisk();
        List<WeakReference<byte[]>> before = swapOnce(disk);
        spy(disk).on("swap").with("a", new byte[] {1}).verify(once());
        List<WeakReference<byte[]>> after = swapOnce(disk);

        Mockito.reset(disk);

        assertThat(survivors(before).get(0)).isTrue();
        assertThat(survivors(after)).containsExactly(true, true);
    }

    @ExtendWith(CrispyExtension.class)
    static class ManyCalls {
        @Test
        void outgrowTheHeap() {
            Disk disk = newDisk();
            for (int i = 0; i < 100_000; i++) {
                disk.swap("x".repeat(1_000), null);
                Mockito.clearInvocations(disk);
            }
            assertThat(refusalOf(() -> spy(disk).on("swap").count())).contains("memory ran short");
        }

        public static void main(String[] arguments) {
            Jupiter.run(ManyCalls.class).assertPassed(1);
            System.out.println("passed");
        }
    }

    @Test
    void theLogGivesWayBeforeTheHeapIsFull() throws Exception {
        assertThat(FreshJvm.outputOf(ManyCalls.class, "-Xmx64m")).contains("passed");
    }
}
