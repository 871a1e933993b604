package com.example.shop;

import java.util.Map;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.stereotype.Service;

@Service
public class Prices {
    private static final Map<String, Long> CENTS = Map.of("tea", 2100L, "rice", 350L, "jam", 480L);

    @Cacheable("prices")
    public long priceOf(String item) {
        Long cents = CENTS.get(item);
        if (cents == null) {
            throw new OrderRefusedException("We do not sell " + item + ".");
        }
        return cents;
    }
}
