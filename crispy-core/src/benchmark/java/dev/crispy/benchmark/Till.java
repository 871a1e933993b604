package dev.crispy.benchmark;

/** What is spied on. */
public class Till {
    public interface Prices {
        int priceOf(String item);
    }

    public int add(String item, int quantity) {
        return item.length() + quantity;
    }
}
