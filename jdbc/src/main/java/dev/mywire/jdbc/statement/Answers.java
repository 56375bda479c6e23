package dev.mywire.jdbc.statement;

import static java.util.Objects.requireNonNull;

import dev.mywire.client.QueryResult;
import dev.mywire.jdbc.link.Link;
import dev.mywire.jdbc.result.RowStore;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.StatusFlag;
import dev.mywire.protocol.message.Ok;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * The results of one execution, in order. They are read at once, unless a fetch size asks for streaming: then each
 * result set is read as it is consumed, or when another call needs the connection.
 */
final class Answers implements RowStore.Feed {
    /** Rows, or else counts. The rows' OK is null while they stream. */
    record Answer(@Nullable RowStore rows, @Nullable Ok ok) {}

    private final Link link;
    private final int chunkRows;
    private final long maxRows;
    private final Deque<Answer> ready = new ArrayDeque<>(1);
    private @Nullable QueryResult unread;
    private @Nullable RowStore streaming;
    private @Nullable SQLException failure;

    /** Call it inside a {@link Link#call}. With 0 rows in a chunk, nothing streams. */
    Answers(Link link, QueryResult result, int chunkRows, long maxRows) throws IOException {
        this.link = link;
        this.chunkRows = chunkRows;
        this.maxRows = maxRows;
        take(result);
    }

    /** One result set that has a feed of its own. */
    Answers(Link link, Answer only) {
        this.link = link;
        this.chunkRows = 0;
        this.maxRows = 0;
        ready.add(only);
    }

    /** Takes results up to the first that streams. */
    private void take(QueryResult result) throws IOException {
        do {
            RowStore rows = result.hasRows() ? new RowStore(result.columns(), result.format(), maxRows) : null;
            if (rows != null && chunkRows > 0) {
                rows.feedFrom(this);
                ready.add(new Answer(rows, null));
                streaming = rows;
                unread = result;
                link.leaveStreaming(this::readAll);
                return;
            }
            if (rows != null) rows.addAll(result);
            ready.add(new Answer(rows, result.ok()));
        } while (result.nextResult());
    }

    /** Reads a chunk, or skips the rest of the streaming result set. A failure waits for whoever gets that far. */
    private void step(boolean keepRows) {
        QueryResult result = requireNonNull(unread);
        RowStore rows = requireNonNull(streaming);
        boolean rowsEnded = false;
        try {
            if (keepRows && rows.fill(result, chunkRows)) return;
            rowsEnded = true;
            stopStreaming();
            if (result.nextResult()) take(result);
        } catch (IOException e) {
            stopStreaming();
            SQLException error = link.translate(e);
            // To cancel and then close is the usual way of leaving a large result.
            boolean askedFor = !keepRows && error.getErrorCode() == ErrorCode.QUERY_INTERRUPTED.number();
            if (!rowsEnded) rows.fail(error);
            else if (!askedFor) failure = error;
        }
    }

    private void stopStreaming() {
        unread = null;
        streaming = null;
        link.leaveStreaming(null);
    }

    private void readAll() {
        while (unread != null) step(true);
    }

    @Override
    public void more() throws SQLException {
        link.resume(client -> {
            if (unread != null) step(true);
            return this;
        });
    }

    @Override
    public void discard() throws SQLException {
        if (link.isClosed()) return;
        link.resume(client -> {
            if (unread != null) step(false);
            return this;
        });
    }

    /** The next result, or null after the last. */
    @Nullable
    Answer next() throws SQLException {
        while (ready.isEmpty() && unread != null) more();
        if (!ready.isEmpty() || failure == null) return ready.poll();
        SQLException thrown = failure;
        failure = null;
        throw thrown;
    }

    /** Removes the row of OUT parameters, which a CALL sends after its result sets. */
    @Nullable
    RowStore takeOutParameters() {
        for (Iterator<Answer> answers = ready.iterator(); answers.hasNext(); ) {
            Answer answer = answers.next();
            if (answer.rows != null && answer.ok != null && answer.ok.status().has(StatusFlag.PS_OUT_PARAMS)) {
                answers.remove();
                return answer.rows;
            }
        }
        return null;
    }

    /** Skips what is unread. The failure of a later statement is thrown, since nobody has seen it. */
    void close() throws SQLException {
        while (unread != null && !link.isClosed()) discard();
        ready.clear();
        if (failure != null && !link.isClosed()) next();
    }
}
