package dev.crispy.spring.sharing;

import static dev.crispy.spring.sharing.Sharing.contextsOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.Mockito;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.test.util.ReflectionTestUtils;

/** The application's code counts as such even if it does not come from a folder, as that of another module does not. */
@Tag("sharing")
class OtherModuleTests {
    static class Mailer {
        void send() {}
    }

    record Reminders(Mailer mailer) {
        void remindAfter(CountDownLatch latch) {
            new Thread(() -> {
                        try {
                            if (latch.await(30, TimeUnit.SECONDS)) {
                                mailer.send();
                            }
                        } catch (InterruptedException e) {
                            Thread.currentThread().interrupt();
                        }
                    })
                    .start();
        }
    }

    @SpringJUnitConfig({Mailer.class, Reminders.class})
    @ExtendWith(Sharing.class)
    static class Plain {
        @Test
        void starts(@Autowired Reminders reminders) {
            assertThat(reminders
                            .getClass()
                            .getProtectionDomain()
                            .getCodeSource()
                            .getLocation())
                    .isNull();
        }
    }

    static class Mocking extends Plain {
        static final CountDownLatch CLASS_HAS_ENDED = new CountDownLatch(1);

        @MockitoBean
        Mailer mailer;

        @AfterEach
        void leavesAThread(@Autowired Reminders reminders) {
            reminders.remindAfter(CLASS_HAS_ENDED);
        }
    }

    /** Defines this file's classes again, and the two beans without a location. */
    private static final class ModuleLoader extends ClassLoader {
        ModuleLoader() {
            super(OtherModuleTests.class.getClassLoader());
        }

        @Override
        protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!name.startsWith(OtherModuleTests.class.getName()) || findLoadedClass(name) != null) {
                return super.loadClass(name, resolve);
            }
            try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
                byte[] bytes = in.readAllBytes();
                return defineClass(
                        name,
                        bytes,
                        0,
                        bytes.length,
                        name.matches(".*(Mailer|Reminders)") ? null : OtherModuleTests.class.getProtectionDomain());
            } catch (IOException e) {
                throw new ClassNotFoundException(name, e);
            }
        }
    }

    @Test
    void workThatWaitsInItStillReachesTheMock() throws Exception {
        ClassLoader module = new ModuleLoader();
        Class<?> mocking = module.loadClass(Mocking.class.getName());
        Class<?> plain = mocking.getSuperclass();
        ClassLoader own = Thread.currentThread().getContextClassLoader();
        try {
            Thread.currentThread().setContextClassLoader(module);
            Sharing.run(plain, mocking).assertPassed(2);
        } finally {
            Thread.currentThread().setContextClassLoader(own);
        }

        ((CountDownLatch) ReflectionTestUtils.getField(mocking, "CLASS_HAS_ENDED")).countDown();

        assertThat(contextsOf(plain, mocking)).hasSize(1);
        Object mailer = contextsOf(plain).iterator().next().getBean(module.loadClass(Mailer.class.getName()));
        await().until(() -> Mockito.mockingDetails(mailer).getInvocations().size() == 1);
    }
}
