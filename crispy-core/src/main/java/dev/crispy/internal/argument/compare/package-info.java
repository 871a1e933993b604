/** Compares values part by part, and says where they differ. */
@NullMarked
package dev.crispy.internal.argument.compare;

import org.jspecify.annotations.NullMarked;
