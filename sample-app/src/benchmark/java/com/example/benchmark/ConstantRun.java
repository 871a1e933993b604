package com.example.benchmark;

import static dev.crispy.Crispy.stubConst;

import com.example.shop.ShopApplication;
import dev.crispy.CrispyWorld;
import dev.crispy.measuring.Jvm;
import java.time.Duration;
import java.util.List;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.TestContextManager;

/** Times {@code stubConst} and its reset in a test of the running shop. A public field may be read by any loaded class. */
@SpringBootTest(classes = ShopApplication.class)
final class ConstantRun {
    public static final Duration TIMEOUT = Duration.ofSeconds(1);

    public static void main(String[] arguments) throws Exception {
        TestContextManager spring = new TestContextManager(ConstantRun.class);
        ConstantRun test = new ConstantRun();
        spring.prepareTestInstance(test);
        spring.beforeTestMethod(test, ConstantRun.class.getMethod("main", String[].class));
        for (String use : List.of("firstMs", "secondMs")) {
            Jvm.report(use, Jvm.millisOf(() -> {
                stubConst(ConstantRun.class, "TIMEOUT", Duration.ZERO);
                Jvm.check(TIMEOUT.isZero(), "The constant was not stubbed");
                CrispyWorld.reset();
            }));
        }
        System.exit(0);
    }
}
