package dev.mywire.binlog;

import dev.mywire.binlog.event.EventHeader;
import dev.mywire.binlog.event.EventType;
import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.PayloadWriter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;

/** Builds a binlog by hand, for what no server at hand writes. */
final class Log {
    static final int MANY = 220_000;

    private final PayloadWriter out = new PayloadWriter().bytes(BinlogReader.MAGIC);
    private final int version;

    Log(int version) {
        this.version = version;
    }

    /** Format 4 as MySQL 5.1 and 5.5 describe it: with no checksums, and with the given post-header for row events. */
    static Log ofFormat4(String server, int rowsPostHeader) {
        byte[] lengths = new byte[27];
        lengths[EventType.FORMAT_DESCRIPTION.code() - 1] = 57 + 27;
        Arrays.fill(lengths, EventType.TABLE_MAP.code() - 1, EventType.DELETE_ROWS_V1.code(), (byte) rowsPostHeader);
        return new Log(4)
                .add(EventType.FORMAT_DESCRIPTION, start(4, server).int1(19).bytes(Bytes.wrap(lengths)));
    }

    static PayloadWriter start(int version, String server) {
        return new PayloadWriter()
                .int2(version)
                .ascii(server)
                .zeros(50 - server.length())
                .int4(0);
    }

    static PayloadWriter hex(String digits) {
        return new PayloadWriter().bytes(Bytes.fromHex(digits));
    }

    static Bytes event(int type, long next, int flags, PayloadWriter body) {
        var event = new PayloadWriter();
        new EventHeader(1_000_000_000, type, 1, EventHeader.LENGTH + body.size(), next, flags).write(event);
        return event.bytes(body.toBytes()).toBytes();
    }

    Log add(EventType type, PayloadWriter body) {
        return add(type.code(), 0, body);
    }

    Log add(int type, int flags, PayloadWriter body) {
        if (version == 1)
            out.int4(1_000_000_000).int1(type).int4(1).int4(13 + body.size()).bytes(body.toBytes());
        else out.bytes(event(type, out.size() + EventHeader.LENGTH + body.size(), flags, body));
        return this;
    }

    Log query(String sql) {
        var body = new PayloadWriter().int4(7).int4(0).int1(2).int2(0);
        return add(
                EventType.QUERY,
                (version == 4 ? body.int2(0) : body).ascii("db").int1(0).ascii(sql));
    }

    /** Maps table 1, db.t, with one nullable INT. */
    Log table() {
        return add(EventType.TABLE_MAP, hex("010000000000 0000 02646200 017400 01 03 00 01"));
    }

    Log insert(int value) {
        return table().add(
                        EventType.WRITE_ROWS_V1,
                        hex("010000000000 0100 01 01 00").int4(value));
    }

    /** One event that inserts the value so often that its transaction is too large to be held. */
    Log insertMany(int value) {
        PayloadWriter rows = hex("010000000000 0100 01 01");
        for (int i = 0; i < MANY; i++) rows.int1(0).int4(value);
        return table().add(EventType.WRITE_ROWS_V1, rows);
    }

    Log commit() {
        return add(EventType.XID, new PayloadWriter().int8(1));
    }

    int size() {
        return out.size();
    }

    BinlogReader open() throws IOException {
        return open(size());
    }

    BinlogReader open(int length) throws IOException {
        return BinlogReader.open(new ByteArrayInputStream(out.array(), 0, length), "log.000001");
    }
}
