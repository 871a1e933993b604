/** Replacing static fields for the length of a test. */
@NullMarked
package dev.crispy.internal.source.constant;

import org.jspecify.annotations.NullMarked;
