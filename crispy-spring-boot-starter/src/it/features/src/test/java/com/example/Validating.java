package com.example;

import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import java.util.List;
import org.springframework.stereotype.Service;
import org.springframework.validation.annotation.Validated;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Beans that Bean Validation looks at. They work without an agent too. */
final class Validating {
    private Validating() {}

    interface Wholesale {}

    interface Ordering {
        int order(@Min(value = 10, groups = Wholesale.class) int count);
    }

    record Customer(@NotBlank String name) {}

    @Service
    @Validated
    static class Greeter {
        public String greet(@NotBlank String name) {
            return "Hello " + name;
        }
    }

    @Service
    @Validated(Wholesale.class)
    static class Wholesaler implements Ordering {
        @Override
        public int order(int count) {
            return count;
        }
    }

    abstract static class Register<T> {
        public void enrol(@NotEmpty List<@NotNull @Valid T> entries) {}
    }

    @Service
    @Validated
    static class Customers extends Register<Customer> {}

    @RestController
    static class Catalogue {
        @GetMapping("/catalogue")
        String page(@RequestParam @Min(1) int page) {
            return "page " + page;
        }
    }
}
