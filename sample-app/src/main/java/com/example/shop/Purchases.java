package com.example.shop;

import java.util.Collection;
import org.springframework.data.jpa.repository.JpaRepository;

public interface Purchases extends JpaRepository<Purchase, Long> {
    long countByItem(String item);

    long countByItemIn(Collection<String> items);
}
