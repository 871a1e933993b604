package dev.crispy.api;

import java.util.List;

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

    /**
     * Lists the calls over all spies. A call that two spies have logged is listed once.
     *
     * @return an immutable list, in order of entry; refused if there are more than 100,000, or a log is incomplete
     */
    default List<ReceivedMessage> messages() {
        throw new CrispyException("Cannot list the messages: Crispy did not make this trace. Override messages().");
    }

    /**
     * Draws the tree without values, to compare it with an expected text. Each line has a spy's name, a method and the
     * type of any exception. The calls of the test's thread come first. The outermost calls of all other threads follow, each with the calls under it.
     * They are sorted by their text, so that the scheduling of threads does not change the result.
     *
     * @return the lines, each ending in a line break; never cut, and refused where {@link #messages()} is, or if it is to show a transaction that Crispy could not follow
     */
    default String outline() {
        throw new CrispyException("Cannot draw the outline: Crispy did not make this trace. Override outline().");
    }

    /**
     * Adds the transactions that the calls ran in.
     *
     * @return a trace of the same calls, whose tree, outline and diagram have a node for each transaction
     */
    default Trace withTransactions() {
        throw new CrispyException(
                "Cannot add the transactions: Crispy did not make this trace. Override withTransactions().");
    }
}
