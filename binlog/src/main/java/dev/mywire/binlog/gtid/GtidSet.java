package dev.mywire.binlog.gtid;

/** The transactions that have happened up to some point. {@code toString} gives the text that {@link #parse} reads. */
public sealed interface GtidSet permits MySqlGtidSet, MariaDbGtidSet {
    /**
     * Reads {@code uuid:1-5:tag:1,uuid:7} or {@code 0-1-100,1-2-5}, in any letter case and spacing.
     *
     * @throws IllegalArgumentException if it is neither
     */
    static GtidSet parse(String text) {
        return text.contains(":") || text.isBlank() ? MySqlGtidSet.parse(text) : MariaDbGtidSet.parse(text);
    }

    boolean isEmpty();

    boolean contains(Gtid gtid);

    boolean containsAll(GtidSet other);

    /**
     * This set and one more transaction.
     *
     * @throws IllegalArgumentException if the set holds transactions of the other vendor
     */
    GtidSet with(Gtid gtid);
}
