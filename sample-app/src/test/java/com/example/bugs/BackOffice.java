package com.example.bugs;

import com.example.shop.Purchase;
import com.example.shop.Purchases;
import java.io.IOException;
import java.util.List;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Each method has a bug that the trace of a failing test should explain. */
class BackOffice {
    private final Purchases purchases;
    private final JdbcClient jdbc;

    BackOffice(Purchases purchases, JdbcClient jdbc) {
        this.purchases = purchases;
        this.jdbc = jdbc;
    }

    /** It lacks {@code @Transactional}. */
    public void replace(String item) {
        jdbc.sql("delete from purchase where item = ?").param(item).update();
        throw new IllegalStateException("The replacement is sold out.");
    }

    /** Spring does not roll back for a checked exception. */
    @Transactional
    public void cancel(String item) throws IOException {
        jdbc.sql("delete from purchase where item = ?").param(item).update();
        throw new IOException("The bank did not answer.");
    }

    /** Its call to itself gets no transaction of its own. */
    @Transactional
    public void refuse(String item) {
        noteRefusal(item);
        throw new IllegalStateException("Refused.");
    }

    @Transactional(propagation = Propagation.REQUIRES_NEW)
    public void noteRefusal(String item) {
        jdbc.sql("update purchase set cents = 0 where item = ?").param(item).update();
    }

    /** Hibernate does not flush a read-only transaction. */
    @Transactional(readOnly = true)
    public void addGift() {
        purchases.save(new Purchase("gift", 0));
    }

    /** It asks once for each item. */
    public long count(List<String> items) {
        long sum = 0;
        for (String item : items) {
            sum += jdbc.sql("select count(*) from purchase where item = ?")
                    .param(item)
                    .query(Long.class)
                    .single();
        }
        return sum;
    }
}
