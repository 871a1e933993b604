/** Everything that touches bytecode or the agent; the only package that imports ByteBuddy. */
@NullMarked
package dev.crispy.internal.weave;

import org.jspecify.annotations.NullMarked;
