package dev.mywire.server;

import dev.mywire.protocol.message.ComRefresh;
import dev.mywire.protocol.value.Value;
import dev.mywire.server.catalog.Catalog;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * An engine. Only {@link #query} must be written.
 *
 * <p>All methods but {@link #cancel} run on the session's own thread, and may block. A {@link SqlError} reaches the
 * client as it is. Any other exception is logged, and the client gets error 1105 without its details.
 */
@FunctionalInterface
public interface QueryHandler {
    /** Runs one statement, plain or prepared, that no {@link BuiltIn} has answered. */
    Result query(Session session, Query query) throws Exception;

    /**
     * The columns that a statement being prepared will return, without running it; none if it returns no rows or they
     * are not known yet. Most drivers take the columns from each execution and need no more.
     */
    default List<Column> describe(Session session, String sql) throws Exception {
        return List.of();
    }

    /**
     * What the server answers itself. With an empty set every statement comes to {@link #query}. Asked once a session.
     */
    default Set<BuiltIn> builtIns() {
        return EnumSet.complementOf(EnumSet.of(BuiltIn.CONSTANTS));
    }

    /** The tables behind SHOW, DESCRIBE, information_schema and COM_FIELD_LIST. */
    default Catalog catalog(Session session) throws Exception {
        return Catalog.of();
    }

    /** Accepts or refuses a default database. By default any will do, unless the catalog lists some. */
    default void useDatabase(Session session, String database) throws Exception {
        List<String> known = catalog(session).databases();
        if (!known.isEmpty() && !known.contains(database)) throw SqlError.unknownDatabase(database);
    }

    /** Starts a transaction: on BEGIN, or before the first statement while autocommit is off. */
    default void begin(Session session, TransactionOptions options) throws Exception {}

    /** Ends the transaction: on COMMIT, and where MySQL commits on its own, such as before DDL. */
    default void commit(Session session) throws Exception {}

    /** Undoes the transaction: on ROLLBACK, after a deadlock or a failed commit, and when the session ends. */
    default void rollback(Session session) throws Exception {}

    /** Hears of a SET of a session's system variable before it takes effect, and may refuse it. */
    default void setVariable(Session session, String name, Value value) throws Exception {}

    /**
     * Stops the running statement for KILL, a time-out or shutdown. It is called on another thread, only while this
     * handler's code is running, and again every so often until that returns. By default it interrupts the thread.
     */
    default void cancel(Session session, Thread running) throws Exception {
        running.interrupt();
    }

    /** Answers COM_REFRESH, which only an administrator may send. */
    default void refresh(Session session, Set<ComRefresh.Target> targets) throws Exception {}

    /** Where replicas get their events. Without one, the replication commands get error 1047. */
    default Optional<BinlogSource> binlogSource(Session session) {
        return Optional.empty();
    }

    /** The session is over, by disconnect, CHANGE_USER or RESET_CONNECTION. Its results are closed already. */
    default void close(Session session) throws Exception {}
}
