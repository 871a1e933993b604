package com.example.shop;

import org.springframework.stereotype.Component;

/** Stands where the client of a payment provider would. It accepts any card whose name starts with "card-". */
@Component
public class PaymentGateway {
    public boolean authorize(String card) {
        return card.startsWith("card-");
    }

    public Receipt charge(String card, long cents) {
        return new Receipt(card + "/" + cents);
    }
}
