package dev.crispy.internal.call.spy;

/**
 * Marks a {@code Mono} that stands for the result of a Kotlin suspend function. Spring's proxies pass such results
 * between their interceptors in that form.
 */
public record SuspendedMono(Object mono) {}
