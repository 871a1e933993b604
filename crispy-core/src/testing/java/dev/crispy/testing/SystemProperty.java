package dev.crispy.testing;

/** Sets a system property for a while. */
public final class SystemProperty {
    private SystemProperty() {}

    public static void with(String name, String value, Runnable code) {
        System.setProperty(name, value);
        try {
            code.run();
        } finally {
            System.clearProperty(name);
        }
    }
}
