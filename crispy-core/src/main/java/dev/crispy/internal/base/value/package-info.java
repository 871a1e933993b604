/** Reads what is inside a value, for comparing and copying it, and prints it on one bounded line. */
@NullMarked
package dev.crispy.internal.base.value;

import org.jspecify.annotations.NullMarked;
