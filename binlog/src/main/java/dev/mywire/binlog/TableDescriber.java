package dev.mywire.binlog;

import dev.mywire.binlog.row.LoggedTable;
import java.io.IOException;

/** Supplies what a log leaves out about a table's columns. It is called on the thread that reads the log. */
@FunctionalInterface
public interface TableDescriber {
    /**
     * The table as it was at the position, or {@code logged} itself if no more is certain. It is asked for each row
     * event of a table that is not fully known, so it should keep its answers.
     */
    LoggedTable describe(LoggedTable logged, BinlogPosition position) throws IOException;
}
