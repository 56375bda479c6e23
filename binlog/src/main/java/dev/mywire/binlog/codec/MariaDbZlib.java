package dev.mywire.binlog.codec;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.ProtocolException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

/** How MariaDB compresses events and columns: a header byte, the inflated length, and a deflate stream. */
public final class MariaDbZlib {
    private static final int ZLIB = 0x80;
    private static final int NO_WRAPPER = 0x08;
    private static final int MAX_LENGTH = 1 << 30;

    private MariaDbZlib() {}

    /** Consumes all that remains. */
    public static Bytes inflate(PayloadReader in) {
        int header = in.int1();
        if ((header & 0xF0) != ZLIB) throw new ProtocolException("Unknown compression 0x%02x".formatted(header));
        long length = Numbers.bigEndian(in, header & 7);
        if (length > MAX_LENGTH) throw new ProtocolException("Compressed data would inflate beyond 1 GiB");
        var inflater = new Inflater((header & NO_WRAPPER) != 0);
        int size = in.remaining();
        try (var stream =
                new InflaterInputStream(new ByteArrayInputStream(in.array(), in.skip(size), size), inflater)) {
            byte[] inflated = stream.readNBytes((int) length);
            if (inflated.length != length || stream.read() >= 0)
                throw new ProtocolException("Compressed data does not inflate to the " + length + " bytes stated");
            return Bytes.wrap(inflated);
        } catch (IOException e) {
            throw new ProtocolException("Compressed data is damaged: " + e.getMessage(), e);
        } catch (OutOfMemoryError e) {
            throw new ProtocolException(
                    "Compressed data inflates to " + length + " bytes, which need a larger heap (-Xmx)", e);
        } finally {
            inflater.end();
        }
    }
}
