package org.testcontainers.junit.jupiter;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Stands in for the library's annotation, which Crispy knows by name. The real one would need Docker. */
@Retention(RetentionPolicy.RUNTIME)
public @interface Container {}
