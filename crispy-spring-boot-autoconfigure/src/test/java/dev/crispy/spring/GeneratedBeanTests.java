package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static dev.crispy.api.Times.twice;
import static dev.crispy.testing.Outcomes.namesOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.spring.fixtures.shop.Book;
import dev.crispy.spring.fixtures.shop.Books;
import dev.crispy.spring.fixtures.shop.Shop;
import dev.crispy.spring.fixtures.shop.Visit;
import jakarta.persistence.EntityManagerFactory;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.support.RestClientAdapter;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;

/** Beans that no class of the application implements, and a real server. */
@SpringBootTest(
        classes = {Shop.class, GeneratedBeanTests.More.class},
        webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
        properties = "server.address=127.0.0.1")
class GeneratedBeanTests {
    interface ShopClient {
        @GetExchange("/visit")
        String visit();
    }

    interface Tax {
        int on(int cents);
    }

    static class Product {
        public String name() {
            return "real";
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class More {
        @Bean
        Tax tax() {
            return cents -> cents / 5;
        }

        @Bean
        @Lazy
        ShopClient client(Environment environment) {
            RestClient http = RestClient.create("http://127.0.0.1:" + environment.getProperty("local.server.port"));
            return HttpServiceProxyFactory.builderFor(RestClientAdapter.create(http))
                    .build()
                    .createClient(ShopClient.class);
        }

        @Bean
        FactoryBean<Product> product() {
            return new FactoryBean<>() {
                @Override
                public Product getObject() {
                    return new Product();
                }

                @Override
                public Class<?> getObjectType() {
                    return Product.class;
                }
            };
        }
    }

    @CrispySpy
    Books books;

    @CrispySpy
    ShopClient client;

    @CrispySpy
    Tax tax;

    @CrispySpy
    Product product;

    @RepeatedTest(2)
    void eachIsLoggedStubbedCallsItsOriginalAndIsReset() {
        assertThat(List.of(books.countByTitle("none"), client.visit(), tax.on(100), product.name()))
                .containsExactly(0L, "real12", 20, "real");
        spy(books).when(b -> b.countByTitle("none")).answers(call -> call.callOriginal() + 1);
        spy(client).when(ShopClient::visit).answers(call -> call.callOriginal() + "!");
        spy(tax).when(t -> t.on(100)).answers(call -> call.callOriginal(200));
        spy(product).when(Product::name).answers(call -> call.callOriginal() + "!");

        assertThat(List.of(books.countByTitle("none"), client.visit(), tax.on(100), product.name()))
                .containsExactly(1L, "real12!", 40, "real!");
        Stream.of(books, client, tax, product)
                .forEach(bean -> spy(bean).onAnyMethod().verify(twice()));
    }

    @Test
    void theEntityManagerFactoryCanBeSpiedOn(@CrispySpy EntityManagerFactory factory) {
        assertThat(factory.isOpen()).isTrue();

        spy(factory).on("isOpen").verify(once());
    }

    @Test
    void aRepositoryKeepsItsGenericsAndItsDefaultMethodIsOneCall() {
        Book dune = new Book("Dune");
        spy(books).when(b -> b.save(dune)).answers(call -> call.callOriginal(new Book("Emma")));

        assertThat(books.save(dune).title()).isEqualTo("Emma");
        assertThat(books.has("Emma")).isTrue();

        assertThat(namesOf(spy(books))).containsExactly("save", "has");
        assertThat(refusalOf(() -> spy(books).stub("save", "text"))).contains("returns Book");
    }

    @Test
    void aRequestScopedBeanIsStubbedBeforeAnyRequestAndKeepsItsScope(@CrispySpy Visit visit) {
        spy(visit).when(Visit::greeting).returns("stubbed");

        assertThat(List.of(client.visit(), client.visit())).containsExactly("stubbed12", "stubbed12");

        assertThat(spy(visit).on("greeting").messages())
                .hasSize(2)
                .noneMatch(call -> call.thread().equals(Thread.currentThread()))
                .allMatch(call -> call.caller().orElseThrow().getMethodName().equals("visit"))
                .extracting(call -> System.identityHashCode(call.receiver()))
                .doesNotHaveDuplicates();
    }
}
