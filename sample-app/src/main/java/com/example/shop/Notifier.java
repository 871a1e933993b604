package com.example.shop;

import org.springframework.scheduling.annotation.Async;
import org.springframework.stereotype.Component;
import org.springframework.transaction.event.TransactionalEventListener;

@Component
public class Notifier {
    private static final System.Logger LOG = System.getLogger(Notifier.class.getName());

    /** Runs after the commit, so that no customer is thanked for an order that was rolled back. */
    @Async
    @TransactionalEventListener
    public void orderPlaced(Receipt receipt) {
        LOG.log(System.Logger.Level.INFO, "Thank you for order {0}", receipt.id());
    }
}
