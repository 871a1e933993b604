/**
 * Makes Mockito's mocks, and reports their calls to Crispy. A class whose frames lie between the application and Mockito
 * has {@code $MockitoMock$} in its name, since Mockito leaves only such frames out of its locations and stack traces.
 */
@NullMarked
package dev.crispy.internal.source.mock;

import org.jspecify.annotations.NullMarked;
