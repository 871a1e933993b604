/**
 * Makes Mockito's mocks, and hands their calls over. A class whose frames lie between the application and Mockito has
 * {@code $MockitoMock$} in its name, since Mockito leaves only such frames out of its locations and stack traces.
 */
@NullMarked
package dev.crispy.internal.maker;

import org.jspecify.annotations.NullMarked;
