package dev.mywire.binlog.event;

import dev.mywire.binlog.codec.Numbers;
import dev.mywire.binlog.gtid.Gtid;
import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.ProtocolException;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Starts a transaction of MySQL's. What an older server does not log is 0.
 *
 * @param gtid null while {@code gtid_mode} is off
 * @param commitMicros when this server committed it, in microseconds since 1970
 * @param transactionLength in bytes, this event included
 */
public record GtidEvent(
        @Nullable Gtid gtid,
        int flags,
        long lastCommitted,
        long sequenceNumber,
        long commitMicros,
        long originalCommitMicros,
        long transactionLength)
        implements EventBody {
    private static final int LOGICAL_CLOCK = 2;
    private static final long ORIGINAL_FOLLOWS = 1L << 55;
    private static final int LAST_KNOWN_FIELD = 11;

    public static GtidEvent read(PayloadReader in, boolean anonymous) {
        int flags = in.int1();
        var server = new UUID(Numbers.bigEndian(in, 8), Numbers.bigEndian(in, 8));
        long number = in.int8();
        boolean clocked = in.skipIf(LOGICAL_CLOCK);
        long lastCommitted = clocked ? in.int8() : 0;
        long sequenceNumber = clocked ? in.int8() : 0;
        long stamp = clocked && in.remaining() >= 7 ? Numbers.littleEndian(in, 7) : 0;
        long original = (stamp & ORIGINAL_FOLLOWS) != 0 ? Numbers.littleEndian(in, 7) : stamp;
        long length = clocked && in.hasRemaining() ? in.lenencInt() : 0;
        Gtid gtid = anonymous ? null : gtid(server, "", number);
        return new GtidEvent(gtid, flags, lastCommitted, sequenceNumber, stamp & ~ORIGINAL_FOLLOWS, original, length);
    }

    /** The event of MySQL 8.3, whose fields are numbered. */
    public static GtidEvent readTagged(PayloadReader in) {
        Numbers.variable(in); // The version of the serialization.
        Numbers.variable(in); // The size.
        long lastRequired = Numbers.variable(in);
        if (lastRequired > LAST_KNOWN_FIELD)
            throw new ProtocolException("Unknown field " + lastRequired + " in a GTID");
        int flags = (int) Numbers.variable(field(in, 0));
        field(in, 1);
        var server = new UUID(eightBytes(in), eightBytes(in));
        long number = Numbers.variableSigned(field(in, 2));
        String tag = in.ascii((int) Numbers.variable(field(in, 3)));
        long lastCommitted = Numbers.variableSigned(field(in, 4));
        long sequenceNumber = Numbers.variableSigned(field(in, 5));
        long stamp = Numbers.variable(field(in, 6));
        long original = in.skipIf(7 << 1) ? Numbers.variable(in) : stamp;
        long length = Numbers.variable(field(in, 8));
        return new GtidEvent(gtid(server, tag, number), flags, lastCommitted, sequenceNumber, stamp, original, length);
    }

    private static PayloadReader field(PayloadReader in, int id) {
        in.expect(id << 1, "the next field of a GTID");
        return in;
    }

    private static long eightBytes(PayloadReader in) {
        long value = 0;
        for (int i = 0; i < 8; i++) value = value << 8 | (Numbers.variable(in) & 0xFF);
        return value;
    }

    private static Gtid gtid(UUID server, String tag, long number) {
        if (number < 1 || number == Long.MAX_VALUE) throw new ProtocolException("No GTID has the number " + number);
        return new Gtid.MySql(server, tag, number);
    }
}
