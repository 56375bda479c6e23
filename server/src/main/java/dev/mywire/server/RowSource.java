package dev.mywire.server;

import dev.mywire.protocol.value.RowWriter;

/**
 * Produces rows as fast as the client takes them. With a cursor, other statements may run between two calls. It is
 * called on the session's thread, and the writer is valid only during the call.
 */
@FunctionalInterface
public interface RowSource {
    /**
     * Writes the next row's cells and returns true, or returns false at the end. Throwing ends the rows with an error.
     */
    boolean next(RowWriter row) throws Exception;

    /** Called once, however the rows end. */
    default void close() throws Exception {}
}
