package com.example.bugs;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.shop.PaymentGateway;
import com.example.shop.ShopApplication;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.transaction.annotation.Transactional;

/** The shop's test properties turn both rules on. They fail two tests whose own assertions hold. */
class RuleTests {
    static class Refunds {
        @Autowired
        PaymentGateway gateway;

        @Transactional
        public String refund(String card) {
            return gateway.charge(card, -100).id();
        }
    }

    @SpringBootTest(classes = {ShopApplication.class, BackOffice.class, Refunds.class})
    static class OrdinaryTests {
        @Autowired
        BackOffice office;

        @Autowired
        Refunds refunds;

        @Test
        void counts() {
            assertThat(office.count(List.of("tea", "rice", "jam"))).isZero();
        }

        @Test
        void refunds() {
            assertThat(refunds.refund("card-7")).isEqualTo("card-7/-100");
        }
    }

    @Test
    void aQueryInALoopIsFound() {
        assertThat(PlantedBugTests.failureOf(OrdinaryTests.class, "counts").getMessage())
                .startsWith("""
                crispy.rules.no-repeated-queries: a query ran 3 times with different values, in one call to com.example.bugs.BackOffice.count.
                  select count(*) from purchase where item = ?
                    at com.example.bugs.BackOffice.count(BackOffice.java:""");
    }

    @Test
    void soIsAPaymentInsideATransaction() {
        assertThat(PlantedBugTests.failureOf(OrdinaryTests.class, "refunds"))
                .hasMessageContaining(
                        "the transaction of com.example.bugs.RuleTests$Refunds.refund.\n  paymentGateway.charge(\"card-7\", -100)");
    }
}
