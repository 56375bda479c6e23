package dev.mywire.bench;

import dev.mywire.protocol.Capabilities;
import dev.mywire.protocol.PayloadWriter;
import dev.mywire.protocol.frame.PacketEncoder;
import dev.mywire.protocol.message.Message;

/** Messages as the bytes that a peer would send. */
final class Packets {
    private Packets() {}

    static PayloadWriter of(Capabilities agreed, int firstSequence, Message... messages) {
        var bytes = new PayloadWriter();
        try (var encoder = new PacketEncoder()) {
            encoder.sequence(firstSequence);
            for (Message message : messages) {
                message.write(encoder.begin(), agreed);
                encoder.end();
            }
            encoder.drain(bytes::bytes);
        }
        return bytes;
    }
}
