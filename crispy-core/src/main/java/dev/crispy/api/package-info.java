/** The interfaces and small values that the two entry points hand out. */
@NullMarked
package dev.crispy.api;

import org.jspecify.annotations.NullMarked;
