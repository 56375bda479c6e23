package dev.mywire.binlog.event;

import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.ProtocolException;

/** A transaction's events in one. They are its last {@code size} bytes, which {@code BinlogReader.inside} streams. */
public record TransactionPayload(boolean zstd, int size, long uncompressedSize) implements EventBody {
    private static final int END = 0;
    private static final int SIZE = 1;
    private static final int COMPRESSION = 2;
    private static final int UNCOMPRESSED_SIZE = 3;
    private static final int ZSTD = 0;
    private static final int NONE = 255;

    public static TransactionPayload read(PayloadReader in) {
        long size = -1;
        long compression = NONE;
        long uncompressedSize = 0;
        while (!in.skipIf(END)) {
            long field = in.lenencInt();
            PayloadReader value = in.slice(in.lenencLength());
            if (field == SIZE) size = value.lenencInt();
            else if (field == COMPRESSION) compression = value.lenencInt();
            else if (field == UNCOMPRESSED_SIZE) uncompressedSize = value.lenencInt();
        }
        if (compression != ZSTD && compression != NONE)
            throw new ProtocolException("Unknown compression " + compression);
        if (size != in.remaining())
            throw new ProtocolException("A payload of " + in.remaining() + " bytes is said to have " + size);
        return new TransactionPayload(compression == ZSTD, in.remaining(), uncompressedSize);
    }
}
