package dev.mywire.protocol.message;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.Capabilities;
import dev.mywire.protocol.PayloadWriter;

/** One payload. Its layout may depend on the capabilities that both sides have. */
public interface Message {
    void write(PayloadWriter out, Capabilities agreed);

    default Bytes encode(Capabilities agreed) {
        var out = new PayloadWriter();
        write(out, agreed);
        return out.toBytes();
    }
}
