/** Hooks into the JUnit Platform, for what Spring's test framework does not tell. */
@NullMarked
package dev.crispy.internal.spring.junit;

import org.jspecify.annotations.NullMarked;
