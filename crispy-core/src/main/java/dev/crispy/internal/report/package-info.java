/** Messages for people: failed checks and traces. */
@NullMarked
package dev.crispy.internal.report;

import org.jspecify.annotations.NullMarked;
