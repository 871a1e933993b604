package dev.crispy.internal.call.world;

import dev.crispy.internal.call.log.LoggedTransaction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Where a test learns of transactions. The core knows no framework, so the test's application context supplies this.
 *
 * @param context the world of that context
 * @param current gives this thread's transaction, or null. It runs for every logged call.
 * @param obstacle says why no check about transactions would prove anything there, or gives null
 */
public record TransactionSource(
        World context, Supplier<? extends @Nullable LoggedTransaction> current, Supplier<@Nullable String> obstacle) {}
