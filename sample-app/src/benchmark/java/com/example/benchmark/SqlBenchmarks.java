package com.example.benchmark;

import static dev.crispy.measuring.Jvm.check;

import com.example.shop.Purchase;
import com.example.shop.Purchases;
import com.example.shop.ShopApplication;
import dev.crispy.CrispyWorld;
import dev.crispy.spring.CrispySpy;
import dev.crispy.spring.Sql;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.TestContextManager;

/** 10,000 JPA reads on H2, each in its own transaction, inside a test that Spring's own listeners have set up. */
public class SqlBenchmarks {
    private static final int READS = 10_000;

    @State(Scope.Benchmark)
    @SpringBootTest(classes = ShopApplication.class, webEnvironment = SpringBootTest.WebEnvironment.NONE)
    public static class Unspied {
        @Autowired
        Purchases purchases;

        private TestContextManager spring;
        private Long id;

        @Setup
        public void prepare() throws Exception {
            spring = new TestContextManager(getClass());
            spring.beforeTestClass();
            spring.prepareTestInstance(this);
            id = purchases.save(new Purchase("tea", 2100)).id();
        }

        @Setup(Level.Invocation)
        public void begin() throws Exception {
            spring.beforeTestMethod(this, getClass().getMethod("begin"));
        }

        @TearDown(Level.Invocation)
        public void end() throws Exception {
            check(CrispyWorld.trace().messages().size() == expectedCalls(), "The wrong calls were logged");
            spring.afterTestMethod(this, getClass().getMethod("begin"), null);
        }

        int expectedCalls() {
            return 0;
        }

        int read() {
            int found = 0;
            for (int i = 0; i < READS; i++) {
                found += purchases.findById(id).isPresent() ? 1 : 0;
            }
            return found;
        }
    }

    public static class Spied extends Unspied {
        @CrispySpy
        Sql sql;

        @Override
        int expectedCalls() {
            return READS;
        }
    }

    @Benchmark
    public int jpaReads(Unspied test) {
        return test.read();
    }

    @Benchmark
    public int jpaReadsWithSql(Spied test) {
        return test.read();
    }
}
