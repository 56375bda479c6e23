package dev.mywire.binlog;

import dev.mywire.binlog.event.EventBody;
import dev.mywire.binlog.event.EventHeader;
import dev.mywire.binlog.event.EventType;
import dev.mywire.binlog.event.FormatDescription;
import dev.mywire.binlog.event.GtidEvent;
import dev.mywire.binlog.event.Heartbeat;
import dev.mywire.binlog.event.LoadEvent;
import dev.mywire.binlog.event.MariaDbGtidEvent;
import dev.mywire.binlog.event.QueryEvent;
import dev.mywire.binlog.event.RowsEvent;
import dev.mywire.binlog.event.TransactionPayload;
import dev.mywire.binlog.event.UserVariableEvent;
import dev.mywire.binlog.event.XaId;
import dev.mywire.binlog.gtid.MySqlGtidSet;
import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.ProtocolException;
import java.util.EnumSet;
import java.util.Set;

/** Turns the bytes of consecutive events into events. It remembers the latest format and table maps. */
final class EventDecoder {
    private static final EventBody UNREAD = new EventBody.Raw(Bytes.EMPTY);
    private static final Set<EventType> SKIMMED = EnumSet.of(
            EventType.QUERY,
            EventType.QUERY_COMPRESSED,
            EventType.ROTATE,
            EventType.STOP,
            EventType.HEARTBEAT,
            EventType.HEARTBEAT_V2,
            EventType.GTID,
            EventType.GTID_TAGGED,
            EventType.ANONYMOUS_GTID,
            EventType.PREVIOUS_GTIDS,
            EventType.MARIADB_GTID,
            EventType.GTID_LIST,
            EventType.BINLOG_CHECKPOINT);

    private final TableMaps tables = new TableMaps();
    private FormatDescription format = FormatDescription.implied(4);

    private boolean skimming;

    void skim() {
        skimming = true;
    }

    FormatDescription format() {
        return format;
    }

    void use(FormatDescription newFormat) {
        format = newFormat;
    }

    Event decode(Bytes bytes, BinlogPosition position, long size) throws BinlogException {
        try {
            var in = new PayloadReader(bytes);
            EventHeader header = EventHeader.read(in, Math.min(format.headerLength(), EventHeader.LENGTH));
            if (header.length() != bytes.length())
                throw new ProtocolException("An event of " + bytes.length() + " bytes claims " + header.length());
            EventType type = header.type();
            if (type == EventType.FORMAT_DESCRIPTION || type == EventType.START_V3) {
                FormatDescription described = FormatDescription.read(in);
                // The format in force counts too where a damaged type could pass for an old server's event.
                if (described.checksums()
                        || (format.checksums() && described.postHeaderLengths().isEmpty())) verify(bytes);
                format = described;
                return new Event(position, size, header, described, bytes, format);
            }
            if (format.checksums()) {
                verify(bytes);
                in = in.slice(in.remaining() - Checksums.LENGTH);
            }
            if (type != EventType.ROTATE) in.skip(Math.max(0, format.headerLength() - EventHeader.LENGTH));
            return new Event(position, size, header, body(header, in), bytes, format);
        } catch (ProtocolException e) {
            throw new BinlogException(position, e);
        }
    }

    private static void verify(Bytes event) {
        if (!Checksums.isRight(event))
            throw new ProtocolException("The event is damaged: its CRC-32 checksum is wrong");
    }

    private EventBody body(EventHeader header, PayloadReader in) {
        EventType type = header.type();
        if (skimming && !SKIMMED.contains(type)) return UNREAD;
        return switch (type) {
            case QUERY, QUERY_COMPRESSED ->
                QueryEvent.read(
                        fixed(in, type, format.binlogVersion() < 4 ? 11 : 13), in, type == EventType.QUERY_COMPRESSED);
            case STOP -> new EventBody.Stop();
            case ROTATE ->
                new EventBody.Rotate(
                        format.binlogVersion() == 1 ? BinlogPosition.FIRST_OFFSET : in.int8(),
                        in.rest().toUtf8());
            case INTVAR -> new EventBody.IntVariable(intVariableName(in.int1()), in.int8());
            case RAND -> new EventBody.RandomSeeds(in.int8(), in.int8());
            case USER_VAR -> UserVariableEvent.read(in);
            case LOAD, NEW_LOAD, CREATE_FILE -> LoadEvent.read(in, type);
            case APPEND_BLOCK, BEGIN_LOAD_QUERY -> new EventBody.FileBlock(in.uint4(), in.rest());
            case EXEC_LOAD, DELETE_FILE -> new EventBody.FileEnd(in.uint4());
            case EXECUTE_LOAD_QUERY -> {
                PayloadReader fixed = fixed(in, type, 26);
                yield new EventBody.ExecuteLoad(
                        QueryEvent.read(fixed, in, false), fixed.uint4(), fixed.uint4(), fixed.uint4(), fixed.int1());
            }
            case XID -> new EventBody.Commit(in.int8());
            case XA_PREPARE -> xaPrepare(in);
            case TABLE_MAP -> {
                long id = tableId(in, type);
                in.skip(2); // Flags that say nothing about the table.
                yield new EventBody.TableMap(id, tables.read(id, in, format));
            }
            case WRITE_ROWS_V0,
                    UPDATE_ROWS_V0,
                    DELETE_ROWS_V0,
                    WRITE_ROWS_V1,
                    UPDATE_ROWS_V1,
                    DELETE_ROWS_V1,
                    WRITE_ROWS,
                    UPDATE_ROWS,
                    DELETE_ROWS,
                    PARTIAL_UPDATE_ROWS,
                    WRITE_ROWS_COMPRESSED_V1,
                    UPDATE_ROWS_COMPRESSED_V1,
                    DELETE_ROWS_COMPRESSED_V1,
                    WRITE_ROWS_COMPRESSED,
                    UPDATE_ROWS_COMPRESSED,
                    DELETE_ROWS_COMPRESSED -> {
                long id = tableId(in, type);
                yield RowsEvent.read(in, type, id, tables.find(id));
            }
            case ROWS_QUERY -> {
                in.skip(1); // A length that overflows.
                yield new EventBody.RowsQuery(in.rest());
            }
            case ANNOTATE_ROWS -> new EventBody.RowsQuery(in.rest());
            case INCIDENT ->
                new EventBody.Incident(
                        in.int2(), in.bytes(in.hasRemaining() ? in.int1() : 0).toUtf8());
            case HEARTBEAT -> new Heartbeat(in.rest().toUtf8(), header.nextPosition());
            case HEARTBEAT_V2 -> Heartbeat.readV2(in);
            case GTID, ANONYMOUS_GTID -> GtidEvent.read(in, type == EventType.ANONYMOUS_GTID);
            case GTID_TAGGED -> GtidEvent.readTagged(in);
            case PREVIOUS_GTIDS ->
                new EventBody.PreviousGtids(in.hasRemaining() ? MySqlGtidSet.read(in) : MySqlGtidSet.EMPTY);
            case MARIADB_GTID -> MariaDbGtidEvent.read(in, header.serverId());
            case GTID_LIST -> EventBody.GtidList.read(in);
            case BINLOG_CHECKPOINT ->
                new EventBody.BinlogCheckpoint(in.bytes(in.int4()).toUtf8());
            case TRANSACTION_PAYLOAD -> TransactionPayload.read(in);
            case IGNORABLE, TRANSACTION_CONTEXT, VIEW_CHANGE -> new EventBody.Raw(in.rest());
            // A source that has decrypted its log for a replica marks this event as ignorable.
            case START_ENCRYPTION -> ignorable(header, in, "The file is encrypted: read it through its server");
            default -> ignorable(header, in, "Unknown event type " + header.typeCode());
        };
    }

    private PayloadReader fixed(PayloadReader in, EventType type, int usualLength) {
        return in.slice(format.postHeaderLength(type, usualLength));
    }

    /** The first servers with row events gave the id four bytes. */
    private long tableId(PayloadReader in, EventType type) {
        return format.postHeaderLength(type, 8) == 6 ? in.uint4() : in.int6();
    }

    private static String intVariableName(int code) {
        if (code != 1 && code != 2) throw new ProtocolException("Unknown INTVAR type " + code);
        return code == 1 ? "LAST_INSERT_ID" : "INSERT_ID";
    }

    private static EventBody xaPrepare(PayloadReader in) {
        boolean onePhase = in.int1() != 0;
        int format = in.int4();
        int transactionLength = in.int4();
        int branchLength = in.int4();
        return new EventBody.XaPrepare(onePhase, new XaId(format, in.bytes(transactionLength), in.bytes(branchLength)));
    }

    private static EventBody ignorable(EventHeader header, PayloadReader in, String otherwise) {
        if (!header.has(EventHeader.IGNORABLE)) throw new ProtocolException(otherwise);
        return new EventBody.Raw(in.rest());
    }
}
