/** Makes and follows futures and publishers. Only {@code Publishers} needs Reactor. */
@NullMarked
package dev.crispy.internal.call.async;

import org.jspecify.annotations.NullMarked;
