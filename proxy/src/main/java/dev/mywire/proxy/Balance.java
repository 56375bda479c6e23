package dev.mywire.proxy;

/** How a new connection's backend is chosen among those that are up. */
public enum Balance {
    /** The first, in the order given. */
    FAILOVER,
    /** Each in turn. */
    ROUND_ROBIN
}
