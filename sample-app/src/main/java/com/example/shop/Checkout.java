package com.example.shop;

import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

@Service
public class Checkout {
    private final Prices prices;
    private final Purchases purchases;
    private final PaymentGateway gateway;
    private final ApplicationEventPublisher events;

    Checkout(Prices prices, Purchases purchases, PaymentGateway gateway, ApplicationEventPublisher events) {
        this.prices = prices;
        this.purchases = purchases;
        this.gateway = gateway;
        this.events = events;
    }

    @Transactional
    public Receipt place(Basket basket) {
        if (basket.quantity() < 1) {
            throw new OrderRefusedException("The basket is empty.");
        }
        long cents = prices.priceOf(basket.item()) * basket.quantity();
        if (!gateway.authorize(basket.card())) {
            throw new OrderRefusedException("The card was declined.");
        }
        purchases.save(new Purchase(basket.item(), cents));
        Receipt receipt = gateway.charge(basket.card(), cents);
        events.publishEvent(receipt);
        return receipt;
    }
}
