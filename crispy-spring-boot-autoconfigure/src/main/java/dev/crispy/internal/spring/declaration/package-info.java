/** What the annotations on fields and parameters ask for. */
@NullMarked
package dev.crispy.internal.spring.declaration;

import org.jspecify.annotations.NullMarked;
