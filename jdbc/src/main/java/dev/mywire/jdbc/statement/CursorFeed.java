package dev.mywire.jdbc.statement;

import dev.mywire.client.Cursor;
import dev.mywire.jdbc.link.Link;
import dev.mywire.jdbc.result.RowStore;
import java.io.IOException;
import java.sql.SQLException;

/** Rows that wait on the server. */
record CursorFeed(Link link, Object caller, Cursor cursor, RowStore rows, int chunkRows) implements RowStore.Feed {
    static Answers open(Link link, Object caller, Cursor cursor, int chunkRows, long maxRows) {
        if (cursor.columns().isEmpty()) return new Answers(link, new Answers.Answer(null, cursor.ok()));
        var rows = new RowStore(cursor.columns(), cursor.format(), maxRows);
        rows.feedFrom(new CursorFeed(link, caller, cursor, rows, chunkRows));
        return new Answers(link, new Answers.Answer(rows, null));
    }

    @Override
    public void more() throws SQLException {
        link.call(caller, client -> {
            try {
                rows.fill(cursor, chunkRows);
            } catch (IOException e) {
                rows.fail(link.translate(e));
            }
            return this;
        });
    }

    @Override
    public void discard() throws SQLException {
        if (link.isClosed()) return;
        link.resume(client -> {
            cursor.close();
            return this;
        });
    }
}
