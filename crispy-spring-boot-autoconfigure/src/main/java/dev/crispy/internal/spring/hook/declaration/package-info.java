/** What the annotations on fields and parameters ask for. */
@NullMarked
package dev.crispy.internal.spring.hook.declaration;

import org.jspecify.annotations.NullMarked;
