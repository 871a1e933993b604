package com.example;

public class Tickets {
    public static String next() {
        return "real";
    }
}
