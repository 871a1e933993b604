/** Generates classes that hand their calls to a handler. This needs no agent. */
@NullMarked
package dev.crispy.internal.generate;

import org.jspecify.annotations.NullMarked;
