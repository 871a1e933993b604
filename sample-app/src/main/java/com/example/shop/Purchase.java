package com.example.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import org.jspecify.annotations.Nullable;

@Entity
public class Purchase {
    @Id
    @GeneratedValue
    private @Nullable Long id;

    private String item = "";
    private long cents;

    protected Purchase() {}

    public Purchase(String item, long cents) {
        this.item = item;
        this.cents = cents;
    }

    public @Nullable Long id() {
        return id;
    }

    @Override
    public String toString() {
        return "Purchase[" + item + ", " + cents + "]";
    }
}
