/** Generates classes that hand their calls to a handler. This needs no agent. */
@NullMarked
package dev.crispy.internal.jvm.subclass;

import org.jspecify.annotations.NullMarked;
