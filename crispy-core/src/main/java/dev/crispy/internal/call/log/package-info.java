/** The log: what a spy remembers of each call. */
@NullMarked
package dev.crispy.internal.call.log;

import org.jspecify.annotations.NullMarked;
