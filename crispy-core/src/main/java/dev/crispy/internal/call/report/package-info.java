/** Messages for people: failed checks and traces. */
@NullMarked
package dev.crispy.internal.call.report;

import org.jspecify.annotations.NullMarked;
