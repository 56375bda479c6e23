package dev.mywire.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mywire.protocol.frame.Framing;
import dev.mywire.protocol.frame.PacketDecoder;
import dev.mywire.protocol.frame.PacketEncoder;
import dev.mywire.protocol.message.ColumnDefinition;
import dev.mywire.protocol.message.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** Wire bytes to payloads and back, for tests. */
public final class Packets {
    public static final Capabilities V41 = Capabilities.of(Capability.PROTOCOL_41, Capability.SECURE_CONNECTION);

    private Packets() {}

    /** The payloads of whole packets in hex, which must frame back to the same bytes. */
    public static List<Bytes> payloads(String hex) {
        Bytes wire = Bytes.fromHex(hex);
        var payloads = new ArrayList<Bytes>();
        var framed = new PayloadWriter();
        try (var decoder = new PacketDecoder(Framing.MAX_PAYLOAD);
                var encoder = new PacketEncoder()) {
            decoder.feed(wire.toArray(), 0, wire.length());
            while (decoder.next()) {
                if (payloads.isEmpty()) encoder.sequence(decoder.sequence());
                Bytes payload = decoder.payload().rest();
                payloads.add(payload);
                encoder.begin().bytes(payload);
                encoder.end();
            }
            encoder.drain(framed::bytes);
        }
        assertThat(framed.toBytes().toHex()).isEqualTo(wire.toHex());
        return payloads;
    }

    /** Reads all of the payload, and checks that the message writes it back. */
    public static <M extends Message> M roundTrip(
            Bytes payload, Capabilities agreed, BiFunction<PayloadReader, Capabilities, M> reader) {
        var in = new PayloadReader(payload);
        M message = reader.apply(in, agreed);
        assertThat(in.remaining()).as("unread bytes").isZero();
        assertThat(message.encode(agreed).toHex()).isEqualTo(payload.toHex());
        return message;
    }

    public static <M extends Message> M roundTrip(
            String packetHex, Capabilities agreed, BiFunction<PayloadReader, Capabilities, M> reader) {
        List<Bytes> payloads = payloads(packetHex);
        assertThat(payloads).hasSize(1);
        return roundTrip(payloads.get(0), agreed, reader);
    }

    public static ColumnDefinition column(
            String name, int collation, long length, ColumnType type, int flags, int decimals) {
        Bytes none = Bytes.EMPTY;
        return new ColumnDefinition(
                ColumnDefinition.DEFAULT_CATALOG,
                none,
                none,
                none,
                Bytes.utf8(name),
                none,
                none,
                collation,
                length,
                type,
                new ColumnFlags(flags),
                decimals);
    }
}
