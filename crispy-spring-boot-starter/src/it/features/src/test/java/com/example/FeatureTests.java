package com.example;

import static com.example.Application.EVENTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.api.ReceivedMessage;
import dev.crispy.spring.SpyRegistry;
import jakarta.validation.ConstraintViolationException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.aopalliance.intercept.MethodInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.batch.core.listener.StepExecutionListener;
import org.springframework.batch.core.listener.StepListenerFactoryBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.kafka.listener.ContainerProperties;
import org.springframework.kafka.listener.MessageListener;
import org.springframework.scheduling.config.ScheduledTaskHolder;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import tools.jackson.databind.ObjectMapper;

/** Ordinary tests, which must end the same in each of the build's runs. Where the beans are spied on, they check the log too. */
@SpringBootTest
@ExtendWith(OutputCaptureExtension.class)
class FeatureTests {
    private static final boolean IS_SPIED = System.getProperty("crispy.beans") != null;
    private static final boolean HAS_AGENT = !Boolean.getBoolean("no-agent");

    @Autowired
    WebApplicationContext context;

    private CapturedOutput output;

    @BeforeEach
    void begin(CapturedOutput sinceTheStart) {
        output = sinceTheStart;
        EVENTS.clear();
    }

    @Test
    void eachSafeAnnotationIsOnABeanThatIsWrapped() throws Exception {
        List<String> used = new ArrayList<>();
        for (Class<?> type : Ordinary.class.getDeclaredClasses()) {
            if (!type.isRecord() && !type.isInterface()) {
                assertThat(context.getBean(type).getClass() != type)
                        .as("%s is wrapped", type)
                        .isEqualTo(IS_SPIED);
            }
            dev.crispy.internal.jvm.type.Annotations.in(type).forEach(annotation -> used.add(annotation.getName()));
        }

        assertThat(Set.copyOf(used)).isEqualTo(SafeAnnotations.names());
        assertThat(output).doesNotContain("wrapped the bean ordinary.");
    }

    @Test
    @SuppressWarnings("deprecation")
    void injection() {
        assertThat(context.getBean(Ordinary.Till.class).describe()).isEqualTo("front till[5, 20]20/5/7");
        assertLogged(Ordinary.Till.class, "describe");
        assertLogged(Ordinary.FoodTax.class, "rate", "rate");
        assertLogged(Ordinary.Ledger.class, "balance");
    }

    @Test
    void eventsAndSchedules() {
        context.publishEvent(new Ordinary.Sale(1));
        context.publishEvent(new Ordinary.Sale(200));
        context.getBean(ScheduledTaskHolder.class)
                .getScheduledTasks()
                .forEach(task -> task.getTask().getRunnable().run());

        assertThat(EVENTS).containsExactly("noted 200", "closed");
        assertLogged(Ordinary.Bookkeeper.class, "note", "closeTheBooks");
    }

    @Test
    void controllers() {
        MockMvcTester web = MockMvcTester.from(context);

        assertThat(web.get().uri("/items/1?colour=red").header("X-Shop", "A")).hasBodyTextEqualTo("1redA");
        assertThat(web.post().uri("/items").contentType("application/json").content("{\"cents\":3}"))
                .hasStatus(201)
                .hasBodyTextEqualTo("3");
        assertThat(web.put().uri("/items")).hasBodyTextEqualTo("put");
        assertThat(web.patch().uri("/items")).hasBodyTextEqualTo("patched");
        assertThat(web.delete().uri("/items")).hasBodyTextEqualTo("kept");
        assertThat(web.get().uri("/")).hasBodyTextEqualTo("home");
        assertLogged(Ordinary.Items.class, "get", "post", "put", "patch", "delete", "explain");
        assertLogged(Ordinary.Home.class, "home");
    }

    @Test
    void aValidatedService() {
        Validating.Greeter greeter = context.getBean(Validating.Greeter.class);

        assertThat(greeter.greet("Ann")).isEqualTo("Hello Ann");
        assertThatThrownBy(() -> greeter.greet(" "))
                .isInstanceOf(ConstraintViolationException.class)
                .hasMessageStartingWith("greet.name:");
        assertLogged(Validating.Greeter.class, "greet");
        assertThat(output).doesNotContain("wrapped the bean validating.Greeter");
    }

    @Test
    void aValidationGroupOnAClassWithAnInterface() {
        Validating.Ordering ordering = context.getBean(Validating.Ordering.class);

        assertThat(ordering.order(10)).isEqualTo(10);
        assertThatThrownBy(() -> ordering.order(9)).isInstanceOf(ConstraintViolationException.class);
        assertLogged(Validating.Ordering.class, "order");
    }

    @Test
    void constraintsInAGenericBase() {
        Validating.Customers customers = context.getBean(Validating.Customers.class);

        customers.enrol(List.of(new Validating.Customer("Ann")));
        assertThatThrownBy(() -> customers.enrol(List.of(new Validating.Customer(""))))
                .isInstanceOf(ConstraintViolationException.class);
        assertLogged(Validating.Customers.class, "enrol");
    }

    @Test
    void aConstraintOnARequestParameter() {
        assertThat(MockMvcTester.from(context).get().uri("/catalogue?page=2")).hasBodyTextEqualTo("page 2");
        assertThat(MockMvcTester.from(context).get().uri("/catalogue?page=0")).hasStatus(400);
        assertLogged(Validating.Catalogue.class, "page");
    }

    @Test
    void aNestedJacksonSerializer() {
        withAnAgent(
                "weightJson",
                "it uses @JacksonComponent",
                () -> assertThat(context.getBean(ObjectMapper.class).writeValueAsString(new Inspected.Weight(5)))
                        .isEqualTo("\"5 g\""));
    }

    @Test
    void anAnnotatedBatchListener() {
        withAnAgent("importListener", "it uses @BeforeStep", () -> {
            Object listener = StepListenerFactoryBean.getListener(context.getBean(Inspected.ImportListener.class));
            ((StepExecutionListener) listener).beforeStep(null);

            assertThat(EVENTS).containsExactly("begun");
            assertLogged(Inspected.ImportListener.class, "begin");
        });
    }

    @Test
    @SuppressWarnings("unchecked")
    void aKafkaListenerWithAdvice() {
        withAnAgent("salesTopic", "its supertype MessageListener is a library's", () -> {
            ContainerProperties container = new ContainerProperties("sales");
            container.setAdviceChain((MethodInterceptor) call -> call.proceed());
            container.setMessageListener(context.getBean(Inspected.SalesTopic.class));
            ((MessageListener<String, String>) container.getMessageListener())
                    .onMessage(new ConsumerRecord<>("sales", 0, 0, "key", "tea"));

            assertThat(EVENTS).containsExactly("tea");
            assertLogged(Inspected.SalesTopic.class, "onMessage");
        });
    }

    @Test
    void aBeanThatItsBeanMethodHandedOut() {
        withAnAgent("auditor", "its @Bean method does not return it straight from new", () -> {
            context.getBean(Ordinary.Subscribers.class).tell();

            assertThat(EVENTS).containsExactly("audited");
            assertLogged(Inspected.Auditor.class, "run");
        });
    }

    @Test
    void theEndOfARequestsBean() {
        context.getBean(Inspected.Cart.class).fill();
        ((ServletRequestAttributes) RequestContextHolder.currentRequestAttributes()).requestCompleted();

        assertThat(EVENTS).containsExactly("emptied");
        withAnAgent("cart", "it uses @RequestScope", () -> assertLogged(Inspected.Cart.class, "fill", "empty"));
    }

    /** Without an agent the bean has to be wrapped, and all that Crispy promises is one warning. */
    private void withAnAgent(String bean, String cause, Runnable test) {
        String start = "Crispy has wrapped the bean " + bean + " ";
        if (HAS_AGENT || !IS_SPIED) {
            test.run();
            assertThat(output).doesNotContain(start);
        } else {
            assertThat(output.getAll().lines().filter(line -> line.contains(start)))
                    .singleElement()
                    .asString()
                    .contains(
                            start + "in a subclass, although " + cause
                                    + ". It may behave differently, and its spy may miss calls. To spy on it in place, start the test JVM with -javaagent:")
                    .endsWith(".jar");
        }
    }

    private void assertLogged(Class<?> bean, String... methods) {
        if (IS_SPIED) {
            assertThat(context.getBean(SpyRegistry.class).spy(bean).receivedMessages())
                    .extracting(ReceivedMessage::methodName)
                    .containsExactly(methods);
        }
    }
}
