package com.example;

public class Greeter {
    public String greet(String name) {
        return name.isEmpty() ? "nobody" : "hello " + name;
    }

    public String neverCalled() {
        return "uncovered";
    }
}
