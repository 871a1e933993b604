/** The two containers that woven code reads on every call. */
@NullMarked
package dev.crispy.internal.lockfree;

import org.jspecify.annotations.NullMarked;
