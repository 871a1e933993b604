/** The one account of what is inside a value, for comparing, copying and printing it. */
@NullMarked
package dev.crispy.internal.value;

import org.jspecify.annotations.NullMarked;
