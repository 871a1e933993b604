/** All that a framework's module may use of the core. Each method here is a door: it enters the guard. */
@NullMarked
package dev.crispy.internal.spi;

import org.jspecify.annotations.NullMarked;
