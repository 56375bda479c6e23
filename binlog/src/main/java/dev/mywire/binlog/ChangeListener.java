package dev.mywire.binlog;

import java.io.IOException;

/**
 * Takes changes in the order of the log, on the thread that reads it. An exception from any method ends the stream, and
 * no later checkpoint is given.
 */
@FunctionalInterface
public interface ChangeListener {
    /** The next change. A transaction's changes are not held back until its end, so it can be of any size. */
    void change(Change change) throws IOException;

    /** All changes so far are complete, and reading can resume from here. It comes between transactions only. */
    default void commit(Checkpoint checkpoint) throws IOException {}

    /**
     * The changes since the last commit belong to a transaction whose end will not follow: the source lost it, or will
     * send it again from its start. By default the stream ends, since they cannot be taken back.
     */
    default void abandon() throws IOException {
        throw new IOException("The log breaks off inside a transaction of which some changes were delivered");
    }

    /** Something that the user should know, such as why a table's columns have no names. */
    default void warning(String message) throws IOException {
        System.getLogger(ChangeListener.class.getName()).log(System.Logger.Level.WARNING, "{0}", message);
    }

    /** A server has nothing more to send for now: a good time to flush. */
    default void idle() throws IOException {}
}
