package dev.crispy.internal.call.spy;

/** The {@code Mono} in which a framework's proxy passes on the result of a suspend function. */
public record Carrier(Object mono) {}
