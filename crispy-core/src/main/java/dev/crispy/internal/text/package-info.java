/** Prints any value on one bounded line. */
@NullMarked
package dev.crispy.internal.text;

import org.jspecify.annotations.NullMarked;
