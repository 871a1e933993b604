/** Looks deep into arguments: to compare them field by field, and to remember what they held. */
@NullMarked
package dev.crispy.internal.argument;

import org.jspecify.annotations.NullMarked;
