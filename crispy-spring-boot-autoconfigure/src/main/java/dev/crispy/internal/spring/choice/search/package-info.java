/** Finds the classes that choose beans, on the whole test class path, before any context starts. */
@NullMarked
package dev.crispy.internal.spring.choice.search;

import org.jspecify.annotations.NullMarked;
