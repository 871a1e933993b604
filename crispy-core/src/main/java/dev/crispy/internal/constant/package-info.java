/** Replacing static fields for the length of a test. */
@NullMarked
package dev.crispy.internal.constant;

import org.jspecify.annotations.NullMarked;
