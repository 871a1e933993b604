package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.once;
import static dev.crispy.api.Times.twice;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.spring.fixtures.clinic.Post;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.transaction.ReactiveTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

class TransactionManagerTests {
    @Configuration(proxyBeanMethods = false)
    static class Jdbc {
        @Bean
        DataSourceTransactionManager transactionManager() {
            return new DataSourceTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:"));
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class Reactive {
        @Bean
        ReactiveTransactionManager transactionManager() {
            return Mockito.mock(ReactiveTransactionManager.class);
        }
    }

    @Nested
    @SpringJUnitConfig({Jdbc.class, Post.class})
    class Savepoints {
        @CrispySpy
        Post post;

        @Test
        void aNestedTransactionIsRolledBackAlone(@Autowired DataSourceTransactionManager manager) {
            TransactionTemplate nested = new TransactionTemplate(manager);
            nested.setPropagationBehavior(TransactionDefinition.PROPAGATION_NESTED);

            nested.executeWithoutResult(outer -> {
                nested.executeWithoutResult(inner -> post.send("kept"));
                nested.executeWithoutResult(inner -> {
                    post.send("undone");
                    inner.setRollbackOnly();
                });
                post.send("after");
            });
            nested.executeWithoutResult(outer -> {
                nested.executeWithoutResult(inner -> post.send("undone with the outer one"));
                outer.setRollbackOnly();
            });

            assertThat(spy(post).on("send").committed().arguments(String.class)).containsExactly("kept", "after");
            spy(post).on("send").rolledBack().verify(twice());
        }
    }

    @Nested
    @SpringJUnitConfig({Jdbc.class, Post.class})
    class WithoutASpy {
        @Test
        void nothingIsObserved(@Autowired DataSourceTransactionManager manager) {
            new TransactionTemplate(manager)
                    .executeWithoutResult(status -> assertThat(TransactionSynchronizationManager.getSynchronizations())
                            .isEmpty());
        }
    }

    @Nested
    @SpringJUnitConfig(Post.class)
    class WithoutAManager {
        @CrispySpy
        Post post;

        @Test
        void checksAreRefused() {
            assertThat(refusalOf(() -> spy(post).on("send").inTransaction().verify(never())))
                    .contains("no transaction manager");
        }
    }

    @Nested
    @SpringJUnitConfig({Reactive.class, Post.class})
    class WithAReactiveManager {
        @CrispySpy
        Post post;

        @Test
        void checksAreRefused() {
            assertThat(refusalOf(() -> spy(post).on("send").inTransaction().verify(never())))
                    .contains("reactive transaction manager");
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class FixedListeners {
        static final TransactionExecutionListener OWN = new TransactionExecutionListener() {};

        @Bean
        DataSourceTransactionManager transactionManager() {
            DataSourceTransactionManager manager =
                    new DataSourceTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:"));
            manager.setTransactionExecutionListeners(List.of(OWN));
            return manager;
        }
    }

    @Nested
    @SpringJUnitConfig({FixedListeners.class, Post.class})
    class WithAnImmutableListOfListeners {
        @Test
        void isFollowedAndKeepsItsOwn(@Autowired DataSourceTransactionManager manager, @CrispySpy Post post) {
            new TransactionTemplate(manager).executeWithoutResult(status -> post.send("kept"));

            spy(post).on("send").committed().verify(once());
            assertThat(manager.getTransactionExecutionListeners()).contains(FixedListeners.OWN);
        }
    }
}
