package dev.mywire.proxy;

import dev.mywire.protocol.value.Value;
import java.util.List;

/** The later interceptors and the backend. Use it only on the connection's thread, and only during the command. */
public interface Chain {
    /**
     * Asks the later interceptors for their reply. The command goes to the backend only once the first interceptor has
     * returned that reply, so one that is thrown away has no effect.
     */
    Reply proceed(Request request);

    /**
     * Runs SQL in the client's session at once, unseen by the client and the interceptors, and returns all its rows. It
     * may be called before proceeding and in {@link Reply#onComplete}. Like any statement, it replaces what
     * {@code ROW_COUNT()} and {@code SHOW WARNINGS} report.
     *
     * @throws QueryException if the backend answers with an error; uncaught, that is the client's answer
     * @throws java.io.UncheckedIOException if the backend is lost
     */
    List<List<Value>> query(String sql);
}
