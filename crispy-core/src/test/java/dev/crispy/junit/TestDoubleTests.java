package dev.crispy.junit;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.CrispyWorld;
import dev.crispy.fixtures.Cart;
import dev.crispy.fixtures.Gateway;
import dev.crispy.fixtures.User;
import dev.crispy.testing.Jupiter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

/** No class here names the extension: the annotation must bring it. */
class TestDoubleTests {
    abstract static class Base<T> {
        @TestDouble
        T inherited;

        @Nested
        class InsideTheBase {
            @TestDouble
            T inner;

            @Test
            void theSubclassGivesTheTypeArgument(@TestDouble T parameter) {
                assertThat(List.of(inner, parameter)).hasOnlyElementsOfType(Gateway.class);
            }
        }
    }

    @Nested
    class OnFieldsAndParameters extends Base<Gateway> {
        @TestDouble
        private Gateway primary;

        @TestDouble
        Supplier<List<String>> names;

        @TestDouble
        Supplier<Mono<Integer>> rate;

        private final Cart ofConstructor;

        OnFieldsAndParameters(@TestDouble Cart cart) {
            ofConstructor = cart;
        }

        @RepeatedTest(2)
        void eachTestGetsNamedDoubles(@TestDouble Gateway backup) {
            assertThat(primary.authorize("card")).isFalse();
            backup.authorize("card");
            inherited.authorize("card");
            ofConstructor.clear();

            assertThat(CrispyWorld.trace().outline())
                    .isEqualTo("primary.authorize\nbackup.authorize\ninherited.authorize\ncart.clear\n");
            spy(primary).stub("authorize", true);
        }

        @Test
        void theTypeArgumentsAreKnown(@TestDouble Supplier<User> user, @TestDouble Supplier<Long> count) {
            spy(count).stub("get", 3);
            spy(rate).on("get").emits(7);
            spy(user).stub("get.name", "Ann");

            assertThat(names.get()).isEmpty();
            assertThat(count.get()).isEqualTo(3L);
            assertThat(rate.get().block()).isEqualTo(7);
            assertThat(user.get().name()).isEqualTo("Ann");
            assertThat(refusalOf(() -> spy(names).stub("get", 5)))
                    .isEqualTo(
                            "Cannot stub names.get(): get() returns List, not 5 (Integer). Give a value of that type.");
        }

        @Nested
        class Inside {
            @ParameterizedTest
            @ValueSource(strings = {"a", "b"})
            void theOuterDoublesAreNewToo(String card, @TestDouble Consumer<String> log) {
                primary.authorize(card);
                log.accept(card);

                assertThat(spy(primary).on("authorize").argument(String.class)).isEqualTo(card);
                spy(log).on(l -> l.accept(card)).verify(once());
            }
        }
    }

    @Nested
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    class WithOneInstance {
        @TestDouble
        Gateway gateway;

        private Predicate<String> wired;

        @BeforeAll
        void wire() {
            wired = gateway::authorize;
        }

        @RepeatedTest(2)
        void theDoubleStaysButStartsClean() {
            assertThat(wired.test("card")).isFalse();

            spy(gateway).on("authorize").verify(once());
            spy(gateway).stub("authorize", true);
        }
    }

    static class UnmetOnAField {
        @TestDouble
        Runnable task;

        @Test
        void test() {
            spy(task).on("run").expect(once());
        }
    }

    static class UnmetOnAParameter {
        @Test
        void test(@TestDouble Runnable job) {
            spy(job).on("run").expect(once());
        }
    }

    @Test
    void anUnmetExpectationFails() {
        assertThat(Jupiter.run(UnmetOnAField.class).onlyFailure()).hasMessageStartingWith("Expected task.run() once");
        assertThat(Jupiter.run(UnmetOnAParameter.class).onlyFailure())
                .hasMessageStartingWith("Expected job.run() once");
    }

    @Test
    void aParameterIsNamedAlsoWhereReflectionHasNoName(@TempDir Path folder) throws Exception {
        Path source = Files.writeString(folder.resolve("Bare.java"), """
   class Bare {
       @org.junit.jupiter.api.Test
       void test(org.junit.jupiter.api.TestInfo info, @dev.crispy.junit.TestDouble Runnable job) {
           throw new AssertionError(job);
       }
   }""");
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-g", "-proc:none", source.toString()))
                .isZero();

        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
            assertThat(Jupiter.run(loader.loadClass("Bare")).onlyFailure()).hasMessage("job");
        }
    }

    abstract static class Misuse {
        @Test
        void neverGetsHere() {
            Assertions.fail("The test ran.");
        }
    }

    static class Static extends Misuse {
        @TestDouble
        static Runnable task;
    }

    static class Assigned extends Misuse {
        @TestDouble
        Runnable task = () -> {};
    }

    static class Plain extends Misuse {
        @TestDouble
        String text;
    }

    @Test
    void aFieldThatCannotHaveADoubleIsRefused() {
        assertThat(Jupiter.run(Static.class, Assigned.class, Plain.class).failures())
                .map(Throwable::getMessage)
                .containsExactlyInAnyOrder(
                        "Cannot use @TestDouble on field Static.task: it is static, and each test needs a double of its own. Remove static.",
                        "Cannot use @TestDouble on field Assigned.task: it is final, or has a value already. Declare it without either; in Kotlin, use lateinit var.",
                        "Cannot use @TestDouble on field Plain.text: it is a plain value, or a class that the JVM needs. Use a real one.");
    }
}
