/** Which beans are chosen: by a field, by a parameter or by the properties. */
@NullMarked
package dev.crispy.internal.spring.choice;

import org.jspecify.annotations.NullMarked;
