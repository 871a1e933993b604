package com.example;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.EnableScheduling;

@SpringBootApplication
@EnableScheduling
class Application {
    /** What the beans really did in the running test. */
    static final List<String> EVENTS = new CopyOnWriteArrayList<>();

    @Bean
    Ordinary.Ledger ledger() {
        return new Ordinary.Ledger();
    }

    @Bean
    Inspected.Auditor auditor(Ordinary.Subscribers subscribers) {
        Inspected.Auditor auditor = new Inspected.Auditor();
        subscribers.add(auditor);
        return auditor;
    }
}
