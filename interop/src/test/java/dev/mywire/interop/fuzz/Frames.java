package dev.mywire.interop.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.PayloadWriter;
import dev.mywire.protocol.ProtocolException;
import dev.mywire.protocol.frame.Compression;
import dev.mywire.protocol.frame.PacketDecoder;
import dev.mywire.protocol.frame.PacketEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Framing and compression: how the bytes are cut up on their way must not matter, and what is sent must arrive. */
final class Frames {
    private static final int MAX_PAYLOAD = 1 << 20;

    private Frames() {}

    static void plain(byte[] input) {
        check(input, Compression.NONE, decoder -> {});
    }

    static void compressed(byte[] input) {
        for (Compression method : List.of(Compression.ZLIB, Compression.ZSTD))
            check(input, method, decoder -> decoder.compression(method));
        decode(input, input.length, PacketDecoder::anyCompression);
    }

    private static void check(byte[] input, Compression method, Consumer<PacketDecoder> setUp) {
        assertThat(decode(input, 1 + input.length % 7, setUp)).isEqualTo(decode(input, input.length, setUp));
        var sent = new PayloadWriter();
        try (var encoder = new PacketEncoder()) {
            encoder.compression(method, 1);
            encoder.begin().bytes(Bytes.wrap(input));
            encoder.end();
            encoder.drain(sent::bytes);
        }
        assertThat(decode(sent.toBytes().toArray(), 100, setUp)).containsExactly(Bytes.wrap(input));
    }

    /** The payloads, and then the error's number if there is one. */
    private static List<Object> decode(byte[] input, int step, Consumer<PacketDecoder> setUp) {
        var found = new ArrayList<>();
        try (var decoder = new PacketDecoder(MAX_PAYLOAD)) {
            setUp.accept(decoder);
            decoder.maxInflated(MAX_PAYLOAD);
            for (int at = 0; at < input.length; at += step) {
                decoder.feed(input, at, Math.min(step, input.length - at));
                while (decoder.next()) found.add(decoder.payload().rest());
            }
        } catch (ProtocolException e) {
            found.add(e.code().number());
        }
        return found;
    }
}
