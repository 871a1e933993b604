package com.example;

import static com.example.Application.EVENTS;

import jakarta.annotation.PreDestroy;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.springframework.batch.core.annotation.BeforeStep;
import org.springframework.boot.jackson.JacksonComponent;
import org.springframework.kafka.listener.MessageListener;
import org.springframework.stereotype.Component;
import org.springframework.web.context.annotation.RequestScope;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;

/** Beans that a wrapper would change, or whose calls it would miss. */
final class Inspected {
    private Inspected() {}

    record Weight(int grams) {}

    @JacksonComponent("weightJson")
    static class WeightJson {
        static class Serializer extends ValueSerializer<Weight> {
            @Override
            public void serialize(Weight weight, JsonGenerator json, SerializationContext context) {
                json.writeString(weight.grams() + " g");
            }
        }
    }

    @Component("importListener")
    static class ImportListener {
        @BeforeStep
        public void begin() {
            EVENTS.add("begun");
        }
    }

    @Component("salesTopic")
    static class SalesTopic implements MessageListener<String, String> {
        @Override
        public void onMessage(ConsumerRecord<String, String> record) {
            EVENTS.add(record.value());
        }
    }

    static class Auditor implements Runnable {
        @Override
        public void run() {
            EVENTS.add("audited");
        }
    }

    @Component("cart")
    @RequestScope
    static class Cart {
        public void fill() {}

        @PreDestroy
        public void empty() {
            EVENTS.add("emptied");
        }
    }
}
