package dev.crispy.mockito;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.Crispy;
import dev.crispy.api.Times;
import dev.crispy.fixtures.Cart;
import dev.crispy.fixtures.Gateway;
import dev.crispy.junit.CrispyExtension;
import dev.crispy.testing.FreshJvm;
import dev.crispy.testing.Jupiter;
import java.io.FileInputStream;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.mockito.AdditionalAnswers;
import org.mockito.MockedConstruction;
import org.mockito.Mockito;
import org.mockito.exceptions.misusing.DisabledMockException;

/** Each test turns the maker on in a JVM of its own, with the one line that a user writes. */
@SuppressWarnings({"DirectInvocationOnMock", "MockNotUsedInProduction"})
class MockMakerTests {
    @TempDir
    Path resources;

    static final class Habits {
        public static void main(String[] arguments) {
            Jupiter run = Jupiter.run(MockitoHabitsTests.class, InAWorld.class);
            run.failures().forEach(Throwable::printStackTrace);
            System.out.println(run.passed() + " passed, " + run.failures().size() + " failed");
            System.out.println(
                    Mockito.mock(Cart.class).getClass().getSuperclass().getSimpleName());
        }

        private Habits() {}
    }

    /** There the mocks' calls also take Crispy's road. */
    @ExtendWith(CrispyExtension.class)
    static class InAWorld extends MockitoHabitsTests {}

    @Test
    void mockitosHabitsHoldOnIt() throws Exception {
        assertThat(outputOf(Habits.class)).containsSubsequence("30 passed, 0 failed", "Cart");
    }

    static final class PlainMocks {
        public static void main(String[] arguments) throws Exception {
            new MockitoHabitsTests().annotatedFieldsAreInjected();
            Mockito.mock(Cart.class, Mockito.CALLS_REAL_METHODS).name();
            Mockito.mock(Cart.class, AdditionalAnswers.delegatesTo(new Cart())).name();
            Jupiter.run(Spying.class).assertPassed(1);
            System.out.println("loader kept "
                    + (Thread.currentThread().getContextClassLoader() == ClassLoader.getSystemClassLoader()));
            describe("plain");
            Mockito.mock(MockitoHabitsTests.Point.class).x();
            describe("final");
        }

        private static void describe(String mocks) {
            System.out.println(mocks + ": agent "
                    + (ClassLoader.getSystemClassLoader().getDefinedPackage("net.bytebuddy.agent") != null));
        }

        @ExtendWith(CrispyExtension.class)
        static class Spying {
            @Test
            void aMock() {
                Cart cart = Mockito.mock(Cart.class);
                cart.name();
                Crispy.spy(cart).on("name").verify(Times.once());
            }
        }

        private PlainMocks() {}
    }

    @Test
    void plainMocksAndTheirSpiesAttachNoAgent() throws Exception {
        assertThat(outputOf(PlainMocks.class))
                .containsSubsequence("loader kept true", "plain: agent false", "final: agent true");
    }

    static final class Clearing {
        public static void main(String[] arguments) {
            Gateway subclass = Mockito.mock(Gateway.class);
            MockitoHabitsTests.Point inline = Mockito.mock(MockitoHabitsTests.Point.class);
            Mockito.framework().clearInlineMocks();

            assertThatThrownBy(() -> subclass.authorize("card")).isInstanceOf(DisabledMockException.class);
            assertThatThrownBy(inline::x).isInstanceOf(DisabledMockException.class);
            System.out.println(
                    "a later mock answers " + Mockito.mock(Gateway.class).authorize("card"));
        }

        private Clearing() {}
    }

    @Test
    void clearingDisablesTheMocksOfBothKinds() throws Exception {
        assertThat(outputOf(Clearing.class)).contains("a later mock answers false");
    }

    static final class UnderAConstructionMock {
        @Retention(RetentionPolicy.RUNTIME)
        @interface Marked {}

        @Marked
        static class Parser {}

        public static void main(String[] arguments) {
            // Here classes are loaded from folders, through the stream that is about to be mocked.
            System.out.println(Mockito.mock(Gateway.class).authorize("card") + " " + Marked.class);
            Class<Parser> loaded = Parser.class;
            Parser parser;
            try (MockedConstruction<FileInputStream> streams = Mockito.mockConstruction(FileInputStream.class)) {
                parser = Mockito.mock(loaded);
                System.out.println(streams.constructed().size() + " streams");
            }
            System.out.println("marked " + parser.getClass().isAnnotationPresent(Marked.class));
        }

        private UnderAConstructionMock() {}
    }

    @Test
    void makingAMockRunsNothingThatTheTestHasMocked() throws Exception {
        assertThat(outputOf(UnderAConstructionMock.class)).contains("0 streams", "marked true");
    }

    static final class ManyMocks {
        public static void main(String[] arguments) {
            Cart stub = Mockito.mock(Cart.class, Mockito.withSettings().stubOnly());
            for (int i = 0; i < 20_000; i++) {
                Mockito.mock(Cart.class).keep(List.of(new String(new byte[10_000], StandardCharsets.US_ASCII)));
                stub.keep(List.of(new String(new byte[10_000], StandardCharsets.US_ASCII)));
            }
            System.out.println("done");
        }

        private ManyMocks() {}
    }

    @Test
    void outsideAWorldNothingIsKept() throws Exception {
        assertThat(outputOf(ManyMocks.class, "-Xmx64m")).contains("done");
    }

    private List<String> outputOf(Class<?> main, String... flags) throws Exception {
        Path folder = Files.createDirectories(resources.resolve("mockito-extensions"));
        Files.writeString(folder.resolve("org.mockito.plugins.MockMaker"), "dev.crispy.mockito.CrispyMockMaker\n");
        return FreshJvm.outputOf(
                main,
                Stream.concat(Stream.of("-ea", "-Xbootclasspath/a:" + resources), Stream.of(flags))
                        .toArray(String[]::new));
    }
}
