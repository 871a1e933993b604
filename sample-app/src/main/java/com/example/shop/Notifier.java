package com.example.shop;

import org.springframework.scheduling.annotation.Async;
import org.springframework.stereotype.Component;

@Component
public class Notifier {
    private static final System.Logger LOG = System.getLogger(Notifier.class.getName());

    @Async
    public void orderPlaced(Receipt receipt) {
        LOG.log(System.Logger.Level.INFO, "Thank you for order {0}", receipt.id());
    }
}
