package dev.crispy.spring.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.Mockito;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** A holder counts however it reaches the mock, and wherever it keeps an answer. The lender's own mocks are no holders. */
@Tag("sharing")
class HiddenHolderTests {
    static class Rates {
        int of(String item) {
            return 20;
        }
    }

    interface Prices {
        int of(String item);
    }

    @Configuration(proxyBeanMethods = false)
    @Import(Rates.class)
    static class Anonymous {
        @Bean
        Prices prices(Rates rates) {
            Map<String, Integer> known = new HashMap<>();
            return new Prices() {
                @Override
                public int of(String item) {
                    return known.computeIfAbsent(item, rates::of);
                }
            };
        }
    }

    record Remembered(Map<String, Integer> known, Function<String, Integer> source) implements Prices {
        @Override
        public int of(String item) {
            return known.computeIfAbsent(item, source);
        }
    }

    @Configuration
    static class InterBean {
        @Bean
        Rates rates() {
            return new Rates();
        }

        @Bean
        Prices prices() {
            return new Remembered(new HashMap<>(), item -> rates().of(item));
        }
    }

    @ExtendWith(Sharing.class)
    abstract static class Asking {
        @Test
        void getsTheAnswerOfItsOwnRates(@Autowired Prices prices, @Autowired Rates rates) {
            assertThat(prices.of("tea")).isEqualTo(rates.of("tea"));
        }
    }

    @SpringJUnitConfig(Anonymous.class)
    static class OfAnonymous extends Asking {}

    static class OfAnonymousMocking extends OfAnonymous {
        @MockitoBean
        Rates rates;
    }

    @SpringJUnitConfig(InterBean.class)
    static class OfInterBean extends Asking {}

    static class OfInterBeanMocking extends OfInterBean {
        @MockitoBean
        Rates rates;
    }

    @Test
    void whatAnAnonymousClassHasCapturedIsCompared() {
        Sharing.run(OfAnonymous.class, OfAnonymousMocking.class).assertPassed(2);
    }

    @Test
    void aLambdaThatCallsABeanMethodReachesThatBean() {
        Sharing.run(OfInterBean.class, OfInterBeanMocking.class).assertPassed(2);
    }

    @ConfigurationProperties("lease")
    record Lease(int days) {}

    @Configuration(proxyBeanMethods = false)
    @EnableConfigurationProperties(Lease.class)
    @Import(Rates.class)
    static class Leasing {}

    @SpringJUnitConfig(Leasing.class)
    @ExtendWith(Sharing.class)
    static class MocksAnInterface {
        @MockitoBean
        Prices prices;

        @Test
        void stubsIt() {
            Mockito.when(prices.of("tea")).thenReturn(3);

            assertThat(Stream.of("tea").map(prices::of)).containsExactly(3);
        }
    }

    static class AlsoMocksAClass extends MocksAnInterface {
        @MockitoBean
        Rates rates;
    }

    static class AlsoMocksBoundProperties extends MocksAnInterface {
        @MockitoBean
        Lease lease;
    }

    @Test
    void aLenderWithAMockOfItsOwnLendsEvenBoundProperties() {
        Sharing.run(MocksAnInterface.class, AlsoMocksAClass.class, AlsoMocksBoundProperties.class)
                .assertPassed(3);

        assertThat(Sharing.contextsOf(MocksAnInterface.class, AlsoMocksAClass.class, AlsoMocksBoundProperties.class))
                .hasSize(1);
    }
}
