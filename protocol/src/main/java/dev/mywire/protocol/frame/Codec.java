package dev.mywire.protocol.frame;

import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.PayloadWriter;
import dev.mywire.protocol.ProtocolException;

/** Compresses and inflates one frame at a time. It may hold native memory until closed. */
interface Codec extends AutoCloseable {
    /** Appends the compressed form; returns false, leaving rubbish behind, if that would be no shorter. */
    boolean deflate(byte[] source, int offset, int length, PayloadWriter out);

    /** Appends exactly {@code inflatedLength} bytes, or throws. */
    void inflate(byte[] source, int offset, int length, int inflatedLength, ByteQueue out);

    @Override
    void close();

    static ProtocolException corrupt(String cause) {
        return new ProtocolException(
                ErrorCode.NET_UNCOMPRESS_ERROR, "Couldn't uncompress communication packet: " + cause);
    }

    static ProtocolException wrongLength(int inflatedLength) {
        return corrupt("it does not hold the " + inflatedLength + " bytes that its header states");
    }
}
