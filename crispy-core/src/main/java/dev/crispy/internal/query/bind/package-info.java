/** Puts each matcher in the place of the placeholder that it returned, or refuses. */
@NullMarked
package dev.crispy.internal.query.bind;

import org.jspecify.annotations.NullMarked;
