/** Weaves advice into methods, so that they report their calls. */
@NullMarked
package dev.crispy.internal.jvm.weave;

import org.jspecify.annotations.NullMarked;
