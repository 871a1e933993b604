/** The spy itself: the one road that every call takes, from its source to the log and to a stub. */
@NullMarked
package dev.crispy.internal.call.spy;

import org.jspecify.annotations.NullMarked;
