package dev.mywire.binlog.event;

import dev.mywire.binlog.gtid.Gtid;
import dev.mywire.binlog.gtid.MySqlGtidSet;
import dev.mywire.binlog.row.LoggedTable;
import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.PayloadWriter;
import java.util.ArrayList;
import java.util.List;

/** What follows an event's header. The larger bodies have files of their own. */
public sealed interface EventBody
        permits FormatDescription,
                QueryEvent,
                UserVariableEvent,
                LoadEvent,
                RowsEvent,
                GtidEvent,
                MariaDbGtidEvent,
                Heartbeat,
                TransactionPayload,
                EventBody.Stop,
                EventBody.Rotate,
                EventBody.IntVariable,
                EventBody.RandomSeeds,
                EventBody.FileBlock,
                EventBody.FileEnd,
                EventBody.ExecuteLoad,
                EventBody.Commit,
                EventBody.XaPrepare,
                EventBody.TableMap,
                EventBody.RowsQuery,
                EventBody.Incident,
                EventBody.PreviousGtids,
                EventBody.GtidList,
                EventBody.BinlogCheckpoint,
                EventBody.Raw {

    /** The server shut down. */
    record Stop() implements EventBody {}

    /** The log goes on in another file. */
    record Rotate(long position, String file) implements EventBody {
        public void write(PayloadWriter out) {
            out.int8(position).bytes(Bytes.utf8(file));
        }
    }

    /** The unsigned value of LAST_INSERT_ID or INSERT_ID for the next statement. */
    record IntVariable(String variable, long value) implements EventBody {}

    /** The state of RAND() for the next statement. */
    record RandomSeeds(long seed1, long seed2) implements EventBody {}

    /** A piece of the file that a LOAD DATA will read. */
    record FileBlock(long fileId, Bytes data) implements EventBody {}

    /** A file is complete: EXEC_LOAD loads it, and DELETE_FILE gives it up. */
    record FileEnd(long fileId) implements EventBody {}

    /** A LOAD DATA whose file came in {@link FileBlock}s. The offsets enclose the file's clause in the statement. */
    record ExecuteLoad(QueryEvent query, long fileId, long nameStart, long nameEnd, int duplicateHandling)
            implements EventBody {}

    /** The XID event, which ends a transaction. */
    record Commit(long xid) implements EventBody {}

    /** Ends the first phase of an XA transaction, or commits it if there is only one. */
    record XaPrepare(boolean onePhase, XaId id) implements EventBody {}

    /** Gives a number to a table, for the row events that follow. */
    record TableMap(long tableId, LoggedTable table) implements EventBody {}

    /** The statement that caused the row events that follow, in its client's character set. */
    record RowsQuery(Bytes sql) implements EventBody {}

    /** The server may have left changes out of its log. */
    record Incident(int code, String message) implements EventBody {}

    /** MySQL's transactions before this file. */
    record PreviousGtids(MySqlGtidSet gtids) implements EventBody {}

    /** MariaDB's last transaction before this point, for each domain and server. A domain's latest comes last. */
    record GtidList(List<Gtid.MariaDb> gtids) implements EventBody {
        private static final int COUNT_BITS = 0x0FFF_FFFF;

        public static GtidList read(PayloadReader in) {
            var gtids = new ArrayList<Gtid.MariaDb>();
            for (int left = in.int4() & COUNT_BITS; left > 0; left--)
                gtids.add(new Gtid.MariaDb(in.uint4(), in.uint4(), in.int8()));
            return new GtidList(List.copyOf(gtids));
        }

        public void write(PayloadWriter out) {
            out.int4(gtids.size());
            for (Gtid.MariaDb gtid : gtids)
                out.int4(gtid.domain()).int4(gtid.serverId()).int8(gtid.sequence());
        }
    }

    /** The oldest file that MariaDB needs for crash recovery. */
    record BinlogCheckpoint(String file) implements EventBody {}

    /** An event that holds no change: an ignorable one, or the bookkeeping of group replication or encryption. */
    record Raw(Bytes data) implements EventBody {}
}
