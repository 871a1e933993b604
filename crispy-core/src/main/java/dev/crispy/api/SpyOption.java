package dev.crispy.api;

/** An option for a spy or a double. It is opaque: the factories in {@code Crispy} make them. */
public interface SpyOption {}
