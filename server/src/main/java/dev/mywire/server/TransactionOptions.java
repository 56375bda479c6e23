package dev.mywire.server;

/** How a transaction was asked for. */
public record TransactionOptions(Isolation isolation, boolean readOnly) {
    public enum Isolation {
        READ_UNCOMMITTED,
        READ_COMMITTED,
        REPEATABLE_READ,
        SERIALIZABLE
    }
}
