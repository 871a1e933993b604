/** Reads Mockito's matchers and recognises its mocks. Mockito may be absent. */
@NullMarked
package dev.crispy.internal.mockito;

import org.jspecify.annotations.NullMarked;
