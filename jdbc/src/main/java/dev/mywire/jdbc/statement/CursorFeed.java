package dev.mywire.jdbc.statement;

import dev.mywire.client.Cursor;
import dev.mywire.client.Prepared;
import dev.mywire.jdbc.link.Link;
import dev.mywire.jdbc.result.RowStore;
import java.io.IOException;
import java.sql.SQLException;

/** Rows that wait on the server, under a statement that nobody shares. */
record CursorFeed(Link link, Object caller, Prepared statement, Cursor cursor, RowStore rows, int chunkRows)
        implements RowStore.Feed {
    /** Call it inside a {@link Link#call}. */
    static Answers open(Link link, Object caller, Prepared statement, Object[] values, int chunkRows, long maxRows)
            throws IOException {
        try {
            Cursor cursor = statement.openCursor(chunkRows, values);
            var rows = new RowStore(cursor.columns(), cursor.format(), maxRows);
            rows.feedFrom(new CursorFeed(link, caller, statement, cursor, rows, chunkRows));
            if (!cursor.columns().isEmpty()) return new Answers(link, new Answers.Answer(rows, null));
            statement.close();
            return new Answers(link, new Answers.Answer(null, cursor.ok()));
        } catch (IOException | RuntimeException e) {
            statement.close();
            throw e;
        }
    }

    @Override
    public void more() throws SQLException {
        link.call(caller, client -> {
            try {
                if (rows.fill(cursor, chunkRows)) return this;
            } catch (IOException e) {
                rows.fail(link.translate(e));
            }
            statement.close();
            return this;
        });
    }

    @Override
    public void discard() throws SQLException {
        if (link.isClosed()) return;
        link.resume(client -> {
            statement.close();
            return this;
        });
    }
}
