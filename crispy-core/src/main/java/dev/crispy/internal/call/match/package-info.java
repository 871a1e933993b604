/** Which calls a check or a stub is about. */
@NullMarked
package dev.crispy.internal.call.match;

import org.jspecify.annotations.NullMarked;
