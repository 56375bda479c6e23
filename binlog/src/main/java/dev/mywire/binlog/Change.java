package dev.mywire.binlog;

import dev.mywire.binlog.gtid.Gtid;
import dev.mywire.binlog.row.LoggedTable;
import dev.mywire.binlog.row.Row;
import dev.mywire.protocol.internal.Passwords;
import dev.mywire.protocol.sql.SqlSyntax;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that a transaction did. Immutable. */
public sealed interface Change {
    Origin origin();

    /**
     * The event that a change came from.
     *
     * @param timestamp seconds since 1970 at which its statement began
     */
    record Origin(BinlogPosition position, @Nullable Gtid gtid, long timestamp, long serverId) {}

    /** One row. An insert has no {@code before}, and a delete no {@code after}. */
    record OfRow(
            Origin origin,
            LoggedTable table,
            @Nullable Row before,
            @Nullable Row after) implements Change {}

    /**
     * A statement that was logged as text.
     *
     * @param database the session's default database, or the empty string
     * @param table the table that it works on, where that is plain from its first words and is in that database
     * @param ddl whether it is a CREATE, ALTER, DROP, RENAME or TRUNCATE
     * @param context SET statements for the auto-increment value, random seeds and user variables that it used
     */
    record OfStatement(
            Origin origin, String database, @Nullable String table, String sql, boolean ddl, List<String> context)
            implements Change {
        /** Hides any password in the SQL. */
        @Override
        public String toString() {
            return "OfStatement[origin=%s, database=%s, sql=%s]"
                    .formatted(origin, database, Passwords.hide(sql, SqlSyntax.DEFAULT));
        }
    }
}
