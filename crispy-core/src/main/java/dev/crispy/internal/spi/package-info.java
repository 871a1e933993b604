/** What a framework's module uses of the core, apart from base and jvm.type. Its methods enter the reentry guard. */
@NullMarked
package dev.crispy.internal.spi;

import org.jspecify.annotations.NullMarked;
