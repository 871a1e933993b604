/** The plug-in that runs unedited Mockito tests on Crispy's engine. */
@NullMarked
package dev.crispy.mockito;

import org.jspecify.annotations.NullMarked;
