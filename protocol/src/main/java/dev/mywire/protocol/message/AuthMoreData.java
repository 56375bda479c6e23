package dev.mywire.protocol.message;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.Capabilities;
import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.PayloadWriter;

/** A further step of the current authentication method, from the server. */
public record AuthMoreData(Bytes data) implements Message {
    public static final int HEADER = 0x01;

    public static AuthMoreData of(int signal) {
        return new AuthMoreData(Bytes.wrap(new byte[] {(byte) signal}));
    }

    /** MariaDB sends the header only where the data could be mistaken for another packet. */
    public static AuthMoreData read(PayloadReader in) {
        in.skipIf(HEADER);
        return new AuthMoreData(in.rest());
    }

    @Override
    public void write(PayloadWriter out, Capabilities agreed) {
        out.int1(HEADER).bytes(data);
    }
}
