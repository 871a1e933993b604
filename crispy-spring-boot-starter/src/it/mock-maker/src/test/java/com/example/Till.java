package com.example;

import java.util.function.Function;

/** In a file of its own, since Mockito forgives a mismatch that the test itself causes. */
record Till(Function<String, Integer> prices) {
    int total(String item) {
        return prices.apply(item);
    }
}
