package com.example.shop;

public record Basket(String item, int quantity, String card) {}
