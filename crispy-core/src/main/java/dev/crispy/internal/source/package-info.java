/** Where calls come from: woven objects, classes and instances, doubles and wrappers. */
@NullMarked
package dev.crispy.internal.source;

import org.jspecify.annotations.NullMarked;
