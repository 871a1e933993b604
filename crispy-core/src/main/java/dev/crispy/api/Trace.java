package dev.crispy.api;

/**
 * A test's calls over all spies, nested as they happened. {@code toString()} draws them as a text tree of up to 2,000
 * calls; a longer trace shows its start and its end, and says how much it left out.
 */
public interface Trace {
    /**
     * Draws the first 100 calls as a sequence diagram, and says how many it left out.
     *
     * @return Mermaid source text
     */
    String toMermaid();
}
