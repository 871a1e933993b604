package com.example.shop;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.CrispyWorld;
import dev.crispy.api.Trace;
import dev.crispy.spring.CrispySpy;
import dev.crispy.spring.Sql;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest
class QueryCountTests {
    private static final List<String> ITEMS = List.of("tea", "rice", "jam");

    @Autowired
    Purchases purchases;

    @CrispySpy
    Sql sql;

    @Test
    void countsAllItemsInOneQuery() {
        Trace trace = CrispyWorld.trace(() -> purchases.countByItemIn(ITEMS));

        spy(sql).on("select").within(trace).verify(once());
    }

    @Test
    void aQueryForEachItemIsCaught() {
        for (String item : ITEMS) {
            purchases.countByItem(item);
        }

        assertThatThrownBy(() -> spy(sql).on("select").verify(once()))
                .hasMessageContaining(
                        "3 x select count(p1_0.id) from purchase p1_0 where p1_0.item=?    at com.example.shop.QueryCountTests");
    }
}
