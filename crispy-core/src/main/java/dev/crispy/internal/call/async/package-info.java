/** Makes and follows futures and publishers. Reactor is loaded only through {@code Publishers}. */
@NullMarked
package dev.crispy.internal.call.async;

import org.jspecify.annotations.NullMarked;
