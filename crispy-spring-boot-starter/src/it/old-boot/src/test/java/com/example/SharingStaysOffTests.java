package com.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

@ExtendWith(OutputCaptureExtension.class)
class SharingStaysOffTests {
    static final AtomicInteger STARTS = new AtomicInteger();

    static class Names {}

    static class Greeter {
        Greeter() {
            STARTS.incrementAndGet();
        }
    }

    @SpringJUnitConfig({Names.class, Greeter.class})
    static class Plain {
        @Test
        void starts(@Autowired Greeter greeter) {
            assertThat(greeter).isNotNull();
        }
    }

    static class Mocking extends Plain {
        @MockitoBean
        Names names;
    }

    @Test
    void warnsAndLeavesEachClassItsOwnContext(CapturedOutput output) {
        SummaryGeneratingListener listener = new SummaryGeneratingListener();

        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(
                                        DiscoverySelectors.selectClass(Plain.class),
                                        DiscoverySelectors.selectClass(Mocking.class))
                                .configurationParameter("junit.jupiter.extensions.autodetection.enabled", "true")
                                .configurationParameter("crispy.share-contexts", "true")
                                .build(),
                        listener);

        assertThat(listener.getSummary().getTestsSucceededCount()).isEqualTo(2);
        assertThat(STARTS).hasValue(2);
        assertThat(output)
                .containsOnlyOnce(
                        "crispy.share-contexts has no effect: it needs Spring Boot 3.5 and JUnit 5.12, or later ones.");
    }
}
