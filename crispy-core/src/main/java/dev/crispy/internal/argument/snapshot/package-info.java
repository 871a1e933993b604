/** Remembers what arguments held at a call, and shows them that way later. */
@NullMarked
package dev.crispy.internal.argument.snapshot;

import org.jspecify.annotations.NullMarked;
