/** Weaves advice into methods, so that they report their calls. */
@NullMarked
package dev.crispy.internal.advice;

import org.jspecify.annotations.NullMarked;
