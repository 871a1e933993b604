package com.example;

import static org.assertj.core.api.Assertions.assertThat;

import groovy.lang.GroovyClassLoader;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

class SpockTests {
    private static final String SPECIFICATION = """
        import static dev.crispy.Crispy.*
        import static dev.crispy.api.Times.*
        import com.example.Tickets
        import dev.crispy.CrispyWorld

        class TillSpec extends spock.lang.Specification {
            static class Till {
                String label = 'till'
                int total(int cents) { cents + fee() }
                int fee() { 1 }
            }

            def cleanup() { CrispyWorld.verify() }

            def 'logs only the calls of the source'() {
                def till = new Till()
                spyInto(till)

                expect:
                till.total(2) == 3
                spy(till).receivedMessages()*.methodName() == ['total', 'fee']
            }

            def 'stubs a double, and a static method'() {
                def till = doubleOf(Till)
                spy(till).on('total').with(2).expect(once()).returns(7)
                spyInto(Tickets).stub('next', 'stubbed')

                expect:
                till.total(2) == 7
                Tickets.next() == 'stubbed'
                verifyNoOtherCalls(spy(till))
            }

            def 'has none of the stubs before it'() {
                expect:
                Tickets.next() == 'real'
            }
        }
        """;

    @Test
    void groovysOwnMethodsAreNotLoggedAndAStubEndsWithItsFeature() throws IOException {
        SummaryGeneratingListener results = new SummaryGeneratingListener();
        try (GroovyClassLoader loader = new GroovyClassLoader()) {
            Class<?> specification = loader.parseClass(SPECIFICATION);
            LauncherFactory.create()
                    .execute(
                            LauncherDiscoveryRequestBuilder.request()
                                    .selectors(DiscoverySelectors.selectClass(specification))
                                    .build(),
                            results);
        }

        assertThat(results.getSummary().getFailures())
                .map(failure -> failure.getException())
                .isEmpty();
        assertThat(results.getSummary().getTestsSucceededCount()).isEqualTo(3);
    }
}
