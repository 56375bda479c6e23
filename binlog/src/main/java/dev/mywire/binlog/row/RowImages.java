package dev.mywire.binlog.row;

import dev.mywire.protocol.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one event, still encoded. Immutable.
 *
 * @param beforeColumns a bit for each column of the before-images; null for inserts
 * @param afterColumns a bit for each column of the after-images; null for deletes
 * @param partialJson whether after-images may hold JSON diffs
 * @param compressed whether MariaDB has compressed the data
 */
public record RowImages(
        @Nullable Bytes beforeColumns,
        @Nullable Bytes afterColumns,
        boolean partialJson,
        boolean compressed,
        Bytes data) {
    /** Starts to decode the rows as those of this table. */
    public RowCursor open(LoggedTable table) {
        return new RowCursor(this, table);
    }
}
