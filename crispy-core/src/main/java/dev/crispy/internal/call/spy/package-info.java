/** The spy itself: takes every call from its source to the log, and then to a stub or the real method. */
@NullMarked
package dev.crispy.internal.call.spy;

import org.jspecify.annotations.NullMarked;
