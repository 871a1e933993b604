package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.once;
import static dev.crispy.api.Times.twice;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.spring.fixtures.clinic.Post;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.Mockito;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.ReactiveTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.TransactionTimedOutException;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionSynchronizationUtils;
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

    /** Its commits reach the database, but then the connection breaks. */
    static class Unreliable extends DriverManagerDataSource {
        Unreliable() {
            super("jdbc:h2:mem:");
        }

        @Override
        public Connection getConnection() throws SQLException {
            Connection real = super.getConnection();
            InvocationHandler breaking = (proxy, method, arguments) -> {
                if (method.getName().equals("commit")) {
                    real.close();
                    throw new SQLException("The connection broke.", "08006");
                }
                try {
                    return method.invoke(real, arguments);
                } catch (InvocationTargetException e) {
                    throw e.getCause();
                }
            };
            return (Connection)
                    Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {Connection.class}, breaking);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @Import(Unreliable.class)
    static class Several {
        @Bean
        DataSourceTransactionManager plain(Unreliable dataSource) {
            return new DataSourceTransactionManager(dataSource);
        }

        @Bean
        JdbcTransactionManager boots(Unreliable dataSource) {
            return new JdbcTransactionManager(dataSource);
        }

        @Bean
        DataSourceTransactionManager reliable() {
            return new DataSourceTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:"));
        }

        @Bean
        @Lazy
        PlatformTransactionManager unused() {
            throw new IllegalStateException("No test uses this manager.");
        }
    }

    @Nested
    @SpringJUnitConfig({Several.class, Post.class})
    class WithSeveralManagers {
        @CrispySpy
        Post post;

        @Autowired
        ApplicationContext context;

        @ParameterizedTest
        @ValueSource(strings = {"plain", "boots"})
        void aConnectionThatIsLostInTheCommitIsRefused(String manager) {
            assertThatThrownBy(() -> templateOf(manager).executeWithoutResult(status -> post.send("perhaps")))
                    .hasRootCauseInstanceOf(SQLException.class);

            assertThat(refusalOf(() -> spy(post).on("send").rolledBack().verify()))
                    .contains("leaves the end unknown. Read the data instead.");
        }

        @Test
        void soIsAStatementOnIt(@CrispySpy Sql sql, @Autowired Unreliable dataSource) {
            assertThatThrownBy(() -> templateOf("boots")
                            .executeWithoutResult(status -> new JdbcTemplate(dataSource).execute("select 1")))
                    .hasRootCauseInstanceOf(SQLException.class);

            assertThat(refusalOf(() -> spy(sql).on("select").committed().verify(never())))
                    .contains("leaves the end unknown");
        }

        @Test
        void aCallHasTheTransactionThatBeganLast() {
            templateOf("plain").executeWithoutResult(outer -> {
                templateOf("reliable").executeWithoutResult(inner -> post.send("inner"));
                post.send("outer");
                outer.setRollbackOnly();
            });

            assertThat(spy(post).on("send").committed().arguments(String.class)).containsExactly("inner");
            assertThat(spy(post).on("send").rolledBack().arguments(String.class))
                    .containsExactly("outer");
        }

        private TransactionTemplate templateOf(String manager) {
            return new TransactionTemplate(context.getBean(manager, PlatformTransactionManager.class));
        }
    }

    @Nested
    @SpringJUnitConfig({Jdbc.class, Post.class})
    class WithAMockedManager {
        @CrispySpy
        Post post;

        @MockitoBean
        DataSourceTransactionManager manager;

        @Test
        void checksAreRefused() {
            assertThat(refusalOf(() -> spy(post).on("send").inTransaction().verify(never())))
                    .contains("Crispy cannot observe the transaction manager transactionManager");
        }
    }

    @Nested
    @SpringJUnitConfig({Jdbc.class, Post.class})
    class ByHand {
        @CrispySpy
        Post post;

        @Autowired
        DataSourceTransactionManager manager;

        @Test
        void aSavepointInsideANestedTransactionIsRefused() {
            TransactionTemplate nested = new TransactionTemplate(manager);
            nested.setPropagationBehavior(TransactionDefinition.PROPAGATION_NESTED);
            nested.executeWithoutResult(outer -> nested.executeWithoutResult(inner -> {
                Object savepoint = inner.createSavepoint();
                post.send("undone");
                inner.rollbackToSavepoint(savepoint);
            }));

            assertThat(refusalOf(() -> spy(post).on("send").committed().verify()))
                    .contains("rolled back to a savepoint by hand");
        }

        @Test
        void hooksThatATestFiresEndNothing() {
            new TransactionTemplate(manager).executeWithoutResult(status -> {
                TransactionSynchronizationUtils.triggerBeforeCommit(false);
                TransactionSynchronizationUtils.triggerAfterCommit();
                TransactionSynchronizationUtils.triggerAfterCompletion(TransactionSynchronization.STATUS_COMMITTED);
                post.send("inside");
                status.setRollbackOnly();
            });

            spy(post).on("send").rolledBack().verify(once());
        }

        @Test
        void aTransactionExceptionBeforeTheCommitLeavesTheOuterTransactionInView() {
            TransactionTemplate audit = new TransactionTemplate(manager);
            audit.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW);
            TransactionSynchronization late = new TransactionSynchronization() {
                @Override
                public void beforeCommit(boolean isReadOnly) {
                    throw new TransactionTimedOutException("Too late.");
                }
            };
            new TransactionTemplate(manager).executeWithoutResult(outer -> {
                assertThatThrownBy(() -> audit.executeWithoutResult(inner -> {
                            post.send("inner");
                            TransactionSynchronizationManager.registerSynchronization(late);
                        }))
                        .hasMessage("Too late.");
                post.send("outer");
                outer.setRollbackOnly();
            });

            spy(post).on("send").with("outer").rolledBack().verify(once());
            assertThat(refusalOf(
                            () -> spy(post).on("send").with("inner").committed().verify(never())))
                    .contains("unknown");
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
