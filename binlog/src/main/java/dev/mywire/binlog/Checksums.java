package dev.mywire.binlog;

import dev.mywire.binlog.event.EventHeader;
import dev.mywire.binlog.event.EventType;
import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.PayloadReader;
import java.util.zip.CRC32;

/** The CRC-32 at an event's end. */
final class Checksums {
    static final int LENGTH = 4;

    private static final int TYPE_OFFSET = 4;
    private static final int FLAGS_OFFSET = 17;
    private static final int FILE_IN_USE = 1;

    private Checksums() {}

    /** Of the first {@code length} bytes of an event. */
    static int compute(byte[] event, int length) {
        var crc = new CRC32();
        if (event[TYPE_OFFSET] == EventType.FORMAT_DESCRIPTION.code()) {
            // The server clears this flag when it closes the file, and leaves the checksum as it is.
            crc.update(event, 0, FLAGS_OFFSET);
            crc.update(event[FLAGS_OFFSET] & ~FILE_IN_USE);
            crc.update(event, FLAGS_OFFSET + 1, length - FLAGS_OFFSET - 1);
        } else {
            crc.update(event, 0, length);
        }
        return (int) crc.getValue();
    }

    static boolean isRight(Bytes event) {
        int length = event.length() - LENGTH;
        if (length < EventHeader.LENGTH) return false;
        var in = new PayloadReader(event);
        in.skip(length);
        return in.int4() == compute(in.array(), length);
    }
}
