package com.example;

import static com.example.Application.EVENTS;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.Resource;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Primary;
import org.springframework.context.annotation.Profile;
import org.springframework.context.event.EventListener;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatus;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;
import org.springframework.stereotype.Controller;
import org.springframework.stereotype.Service;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Beans that use only what is known to be safe, and so are wrapped. Together they use all of it. */
final class Ordinary {
    private Ordinary() {}

    record Sale(int cents) {}

    @FunctionalInterface
    interface Tax {
        int rate();
    }

    @Component
    @Order(2)
    @Primary
    static class FullTax implements Tax {
        @Override
        public int rate() {
            return 20;
        }
    }

    @Component
    @Order(1)
    @Qualifier("food")
    @Profile("default")
    static class FoodTax implements Tax {
        @Override
        public int rate() {
            return 5;
        }
    }

    static class Ledger {
        int balance() {
            return 7;
        }
    }

    @Service
    @Lazy
    static class Till {
        @Autowired
        private List<Tax> taxes;

        @Autowired
        private Tax usual;

        @Autowired
        @Qualifier("food")
        private Tax food;

        @Resource
        private Ledger ledger;

        @Value("${till.name:front}")
        private String name;

        private String label;

        @PostConstruct
        void open() {
            label = name + " till";
        }

        @Deprecated
        @Nullable
        String describe() {
            return label + taxes.stream().map(Tax::rate).toList() + usual.rate() + "/" + food.rate() + "/"
                    + ledger.balance();
        }
    }

    @Component
    static class Bookkeeper {
        @EventListener(condition = "#sale.cents > 100")
        void note(Sale sale) {
            EVENTS.add("noted " + sale.cents());
        }

        @Scheduled(cron = "0 0 0 29 2 *")
        void closeTheBooks() {
            EVENTS.add("closed");
        }
    }

    @Component
    static class Subscribers {
        private final List<Runnable> all = new ArrayList<>();

        void add(Runnable subscriber) {
            all.add(subscriber);
        }

        void tell() {
            all.forEach(Runnable::run);
        }
    }

    @RestController
    @RequestMapping("/items")
    static class Items {
        @GetMapping("/{id}")
        String get(@PathVariable int id, @RequestParam String colour, @RequestHeader("X-Shop") String shop) {
            return id + colour + shop;
        }

        @PostMapping
        @ResponseStatus(HttpStatus.CREATED)
        int post(@RequestBody Sale sale) {
            return sale.cents();
        }

        @PutMapping
        String put() {
            return "put";
        }

        @PatchMapping
        String patch() {
            return "patched";
        }

        @DeleteMapping
        String delete() {
            throw new IllegalStateException("kept");
        }

        @ExceptionHandler
        String explain(IllegalStateException failure) {
            return failure.getMessage();
        }
    }

    @Controller
    static class Home {
        @GetMapping("/")
        @ResponseBody
        String home() {
            return "home";
        }
    }
}
