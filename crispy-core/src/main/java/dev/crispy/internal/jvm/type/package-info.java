/** What a type offers: its methods as callers see them, their generic types and their empty values. */
@NullMarked
package dev.crispy.internal.jvm.type;

import org.jspecify.annotations.NullMarked;
