package dev.crispy;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.only;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.Crispy.spyIntoInstances;
import static dev.crispy.Crispy.spyOfInstances;
import static dev.crispy.api.Times.once;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.Spy;
import dev.crispy.fixtures.Cart;
import dev.crispy.junit.CrispyExtension;
import java.io.File;
import java.lang.ref.PhantomReference;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Asking runs nothing real, and stubs on the JDK do not reach the JVM's own work. */
@ExtendWith(CrispyExtension.class)
class NothingRealTests {
    static final AtomicInteger REAL_RUNS = new AtomicInteger();

    static class Entity {
        static int deleteAll() {
            return REAL_RUNS.incrementAndGet();
        }

        static String defaultKey() {
            return "key";
        }
    }

    static class Person extends Entity {
        static String find(String key) {
            return key;
        }
    }

    static final class Handle {
        void use() {}

        @Override
        @SuppressWarnings({"deprecation", "removal", "Finalize"})
        protected void finalize() {
            REAL_RUNS.incrementAndGet();
        }
    }

    @Test
    void anInheritedStaticIsRefusedWithoutRunningButMayComputeAnArgument() {
        Spy<?> spy = spyInto(Person.class);
        spy.when(c -> Person.find(Entity.defaultKey())).returns("stubbed");

        assertThat(refusalOf(() -> spy.when(c -> Person.deleteAll())))
                .isEqualTo(
                        "Cannot use this lambda: Person only inherits deleteAll. Use spyInto(Entity.class), or compute arguments beforehand.");
        assertThat(Person.find("key")).isEqualTo("stubbed");
        assertThat(REAL_RUNS).hasValue(0);
    }

    /**
     * The collection that finds an object unreachable clears its weak references. It clears the phantom ones too, unless
     * the object must first wait for its finalizer.
     */
    @Test
    void aDoubleIsNeverFinalized() {
        Handle handle = doubleOf(Handle.class);
        WeakReference<Handle> unreachable = new WeakReference<>(handle);
        PhantomReference<Handle> gone = new PhantomReference<>(handle, null);
        handle = null;
        CrispyWorld.reset();

        for (int i = 0; i < 20 && !unreachable.refersTo(null); i++) {
            System.gc();
        }

        assertThat(gone.refersTo(null)).isTrue();
        assertThat(REAL_RUNS).hasValue(0);
    }

    @Test
    void classesLoadWhileAllFilesAreMissing() throws Exception {
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {Cart.class.getProtectionDomain().getCodeSource().getLocation()}, null)) {
            spyIntoInstances(File.class, only("exists")).stub("exists", false);

            assertThat(loader.loadClass(Cart.class.getName())).isNotEqualTo(Cart.class);
            assertThat(new File(".").exists()).isFalse();
            spyOfInstances(File.class).on("exists").verify(once());
        }
    }

    @Test
    void aLambdaSelectsAStaticOfSystem() {
        spyInto(System.class, only("getenv"))
                .when(c -> System.getenv("CRISPY_DEMO"))
                .returns("on");

        assertThat(System.getenv("CRISPY_DEMO")).isEqualTo("on");
    }
}
