/** Follows the JUnit Platform's tree, for the nodes that no extension hears of. */
@NullMarked
package dev.crispy.internal.junit;

import org.jspecify.annotations.NullMarked;
