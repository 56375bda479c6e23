package dev.mywire.proxy.sql;

/** The proxy cannot be sure what a statement will do. The message completes "because". */
public final class Unreadable extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Unreadable(String reason) {
        super(reason);
    }
}
