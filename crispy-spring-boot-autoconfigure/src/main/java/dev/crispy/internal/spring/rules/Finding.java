package dev.crispy.internal.spring.rules;

/**
 * One breach of a rule, as text.
 *
 * @param place equal for the findings of all tests at one place in the code
 * @param text what happened and where, on several lines
 * @param method the entry of {@code crispy.rules.except} that accepts it
 */
record Finding(String rule, String place, String text, String method, String wayOut) {
    String describe() {
        return "crispy.rules." + rule + ": " + text + "\n  " + wayOut + "\n  To accept it, add " + method
                + " to crispy.rules.except.";
    }
}
