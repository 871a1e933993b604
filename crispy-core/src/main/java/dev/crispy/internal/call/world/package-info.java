/** Worlds: who owns a spy or a stub, and which test a thread is working for. */
@NullMarked
package dev.crispy.internal.call.world;

import org.jspecify.annotations.NullMarked;
