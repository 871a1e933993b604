package com.example;

import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

/** Prints what Crispy logs of a Mockito mock, with either library the first to change the class. */
final class BesideMockito {
    private BesideMockito() {}

    public static void main(String[] arguments) {
        if (arguments[0].equals("crispy")) {
            spyInto(new Greeter());
        }
        Greeter greeter = mock(Greeter.class);
        spyInto(greeter);
        when(greeter.greet("ann")).thenReturn("hi");
        String answer = greeter.greet("ann");
        verify(greeter).greet("ann");
        System.out.println(answer + " " + spy(greeter).receivedMessages());
    }
}
