package dev.mywire.capture.event;

/** An end of a connection. */
public enum Side {
    CLIENT,
    SERVER;

    public Side other() {
        return this == CLIENT ? SERVER : CLIENT;
    }

    /** In lower case. */
    @Override
    public String toString() {
        return this == CLIENT ? "client" : "server";
    }
}
