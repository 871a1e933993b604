/** Building blocks that depend on nothing else in Crispy, not even its API. */
@NullMarked
package dev.crispy.internal.base;

import org.jspecify.annotations.NullMarked;
