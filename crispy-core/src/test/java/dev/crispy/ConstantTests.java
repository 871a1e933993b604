package dev.crispy;

import static dev.crispy.Crispy.stubConst;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.fixtures.Cart;
import dev.crispy.junit.CrispyExtension;
import dev.crispy.testing.Jit;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@Tag(Jit.TAG)
@ExtendWith(CrispyExtension.class)
class ConstantTests {
    public static class Limits {
        public static final Duration TIMEOUT = Duration.ofSeconds(1);
        static final long RETRIES = Long.parseLong("3");
        static final int MAX = 3;
        static final String GREETING = "hello";
        static final AtomicBoolean RUNNING = new AtomicBoolean(true);
        public static final Secret HIDDEN_TYPE = new Secret("real");
        private static final Secret SECRET = new Secret("real");
        static String mutable = "real";

        static String secret() {
            return SECRET.value();
        }
    }

    private record Secret(String value) {}

    static class SubLimits extends Limits {}

    static class Lookalike {
        static final Duration TIMEOUT = Duration.ofSeconds(7);
    }

    interface Defaults {
        Locale LOCALE = Locale.ROOT;
    }

    static class Reader {
        static long seconds() {
            long sum = 0;
            for (int i = 0; i < 100; i++) {
                sum += Limits.TIMEOUT.toSeconds();
            }
            return sum / 100;
        }

        /** What the method gives once it is compiled, and so has had the chance to copy the constant. */
        static long compiled(Class<?> type, String method, LongSupplier read) {
            Jit.optimize(type, method, () -> hot(read));
            return hot(read);
        }

        static long hot(LongSupplier read) {
            long sum = 0;
            for (int i = 0; i < 3_000; i++) {
                sum += read.getAsLong();
            }
            return sum / 3_000;
        }
    }

    @Test
    void compiledReadersSeeTheStubAndThenTheOriginal() {
        assertThat(Reader.compiled(Reader.class, "seconds", Reader::seconds)).isEqualTo(1);

        for (int round = 2; round < 5; round++) {
            stubConst(Limits.class, "TIMEOUT", Duration.ofSeconds(round));
            assertThat(Reader.compiled(Reader.class, "seconds", Reader::seconds))
                    .isEqualTo(round);
            CrispyWorld.reset();
            assertThat(Reader.compiled(Reader.class, "seconds", Reader::seconds))
                    .isEqualTo(1);
        }
    }

    static class Spinner implements Runnable {
        final CountDownLatch isHot = new CountDownLatch(5_000_000);

        @Override
        public void run() {
            while (Limits.RUNNING.get()) {
                isHot.countDown();
            }
        }
    }

    @Test
    void aLoopThatIsRunningSeesTheStub() throws Exception {
        Spinner spinner = new Spinner();
        CompletableFuture<Void> loop = CompletableFuture.runAsync(spinner);
        spinner.isHot.await();
        Jit.optimize(Spinner.class, "run", Thread::yield);

        stubConst(Limits.class, "RUNNING", new AtomicBoolean(false));

        assertThat(loop).succeedsWithin(Duration.ofSeconds(30));
    }

    static class LateReader {
        static long both() {
            long sum = 0;
            for (int i = 0; i < 100; i++) {
                sum += SubLimits.TIMEOUT.toSeconds() * 10 + Lookalike.TIMEOUT.toSeconds();
            }
            return sum / 100;
        }
    }

    @Test
    void aReaderThatLoadsLaterFollowsTooAndALookalikeDoesNot() {
        stubConst(SubLimits.class, "TIMEOUT", Duration.ofSeconds(2));
        assertThat(Reader.compiled(LateReader.class, "both", LateReader::both)).isEqualTo(27);

        CrispyWorld.reset();
        assertThat(Reader.compiled(LateReader.class, "both", LateReader::both)).isEqualTo(17);
    }

    static class HiddenTypeReader {
        static long length() {
            long sum = 0;
            for (int i = 0; i < 100; i++) {
                sum += Limits.HIDDEN_TYPE.value().length();
            }
            return sum / 100;
        }
    }

    static class BrokenReader {
        static final Duration PAUSE = Duration.ofSeconds(2);

        static class Broken {
            static final long SHARE = PAUSE.toSeconds() / Long.parseLong("0");
        }
    }

    @Test
    void aReaderWhoseInitializerHasFailedIsNoObstacle() {
        assertThatThrownBy(() -> Class.forName(BrokenReader.Broken.class.getName()))
                .isInstanceOf(LinkageError.class);

        stubConst(BrokenReader.class, "PAUSE", Duration.ZERO);

        assertThat(BrokenReader.PAUSE).isZero();
    }

    @Test
    void aPublicFieldOfAHiddenTypeWorksAsWell() {
        assertThat(Reader.compiled(HiddenTypeReader.class, "length", HiddenTypeReader::length))
                .isEqualTo(4);
        stubConst(Limits.class, "HIDDEN_TYPE", new Secret("x"));
        assertThat(Reader.compiled(HiddenTypeReader.class, "length", HiddenTypeReader::length))
                .isEqualTo(1);
        CrispyWorld.reset();
        assertThat(Reader.compiled(HiddenTypeReader.class, "length", HiddenTypeReader::length))
                .isEqualTo(4);
    }

    @Test
    void primitivePrivateInterfaceAndMutableFieldsAreRestoredToTheirFirstValue() throws Exception {
        Supplier<String> all = () -> Limits.RETRIES + Limits.secret() + Defaults.LOCALE + Limits.mutable;

        stubConst("dev.crispy.ConstantTests.Limits.RETRIES", 4);
        stubConst("dev.crispy.ConstantTests$Limits.RETRIES", 5);
        stubConst(Limits.class, "SECRET", new Secret("a"));
        stubConst(Defaults.class, "LOCALE", Locale.GERMAN);
        stubConst(Limits.class, "mutable", "b");
        assertThat(all.get()).isEqualTo("5adeb");
        assertThat(Limits.class.getDeclaredField("RETRIES").get(null)).isEqualTo(5L);

        CrispyWorld.reset();
        assertThat(all.get()).isEqualTo("3realreal");
    }

    @Test
    void whatCannotBeReplacedIsRefused() {
        assertThat(refusalOf(() -> stubConst(Limits.class, "MAX", 4)))
                .isEqualTo(
                        "Cannot stub Limits.MAX: it is a compile-time constant, which javac has copied into its readers. Compute it instead: static final int MAX = Integer.valueOf(3);");
        assertThat(refusalOf(() -> stubConst(Limits.class, "GREETING", "hi")))
                .endsWith("static final String GREETING = String.valueOf(\"hello\");");
        assertThat(refusalOf(() -> stubConst(Limits.class, "TIMEOUT", 4)))
                .isEqualTo(
                        "Cannot stub Limits.TIMEOUT: it is of type Duration, not 4 (Integer). Give a value of that type.");
        assertThat(refusalOf(() -> stubConst(Limits.class, "TIMEOT", 4)))
                .isEqualTo("Cannot stub Limits.TIMEOT: there is no such field. Did you mean TIMEOUT?");
        assertThat(refusalOf(() -> stubConst("Limits.TIMEOUT", 4)))
                .startsWith("Cannot stub Limits.TIMEOUT: it does not start with the name of a class.");
        assertThat(refusalOf(() -> stubConst(TimeUnit.class, "DAYS", TimeUnit.HOURS)))
                .endsWith("an enum constant cannot be replaced. Use spyInto on it.");
        assertThat(refusalOf(() -> stubConst(Cart.class, "items", List.of()))).contains("it is not static");
        assertThat(refusalOf(() -> stubConst(System.class, "out", System.err)))
                .contains("Use System.setIn, setOut or setErr.");
    }
}
