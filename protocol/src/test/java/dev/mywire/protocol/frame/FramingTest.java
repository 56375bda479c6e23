package dev.mywire.protocol.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.PayloadWriter;
import dev.mywire.protocol.ProtocolException;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class FramingTest {
    private static byte[] encode(List<Bytes> payloads, Compression compression, Random flushes) {
        var wire = new PayloadWriter();
        try (var encoder = new PacketEncoder()) {
            encoder.compression(compression, 1);
            for (Bytes payload : payloads) {
                encoder.begin().bytes(payload);
                encoder.end();
                if (flushes.nextBoolean()) encoder.drain(wire::bytes);
            }
            encoder.drain(wire::bytes);
        }
        return wire.toBytes().toArray();
    }

    private static List<Bytes> decode(byte[] wire, Compression compression, int maxPayload, IntSupplier pieces) {
        var payloads = new ArrayList<Bytes>();
        var in = new ByteArrayInputStream(wire);
        try (var decoder = new PacketDecoder(maxPayload)) {
            decoder.compression(compression);
            while (decoder.fill((array, offset, length) -> in.read(array, offset, Math.min(length, pieces.getAsInt())))
                    >= 0) {
                while (decoder.next()) payloads.add(decoder.payload().rest());
            }
            assertThat(decoder.hasBuffered()).isFalse();
        }
        return payloads;
    }

    private static Bytes payload(Random random, int length) {
        byte[] array = new byte[length];
        int step = random.nextBoolean() ? 1 : 50;
        for (int i = 0; i < length; i += step) array[i] = (byte) random.nextInt();
        return Bytes.wrap(array);
    }

    @Property(seed = "20261220", tries = 300)
    void anySplitOfTheInputGivesTheSamePayloads(@ForAll Random random, @ForAll Compression compression) {
        List<Bytes> payloads = Stream.generate(() -> payload(random, random.nextInt(1 << random.nextInt(18))))
                .limit(random.nextInt(12))
                .toList();
        int largestPiece = 1 << random.nextInt(18);
        assertThat(decode(
                        encode(payloads, compression, random),
                        compression,
                        1 << 20,
                        () -> 1 + random.nextInt(largestPiece)))
                .isEqualTo(payloads);
    }

    @ParameterizedTest
    @EnumSource(Compression.class)
    void payloadsAroundSixteenMebibytes(Compression compression) {
        var random = new Random(1);
        for (int length : List.of(Framing.MAX_PACKET - 4, Framing.MAX_PACKET, 2 * Framing.MAX_PACKET + 1)) {
            byte[] large = new byte[length];
            for (int i = 0; i < length; i += 4093) large[i] = (byte) i;
            List<Bytes> payloads = List.of(Bytes.utf8("before"), Bytes.wrap(large), Bytes.utf8("after"));
            assertThat(decode(
                                    encode(payloads, compression, random),
                                    compression,
                                    40 << 20,
                                    () -> 1 + random.nextInt(200_000))
                            .equals(payloads))
                    .isTrue();
        }
    }

    @Test
    void aFullPacketIsClosedByAnEmptyOne() {
        Bytes wire =
                Bytes.wrap(encode(List.of(Bytes.wrap(new byte[Framing.MAX_PACKET])), Compression.NONE, new Random(1)));
        assertThat(wire.slice(0, 4).toHex()).isEqualTo("ffffff00");
        assertThat(wire.slice(4 + Framing.MAX_PACKET, wire.length()).toHex()).isEqualTo("00000001");
    }

    @Test
    void aShortFrameIsStoredAsItIs() {
        assertThat(Bytes.wrap(encode(List.of(Bytes.fromHex("0e")), Compression.ZLIB, new Random(1)))
                        .toHex())
                .isEqualTo("05000000" + "000000" + "010000000e");
    }

    @Test
    void anOversizedPayloadIsRefusedAtItsHeader() {
        ProtocolException failure = catchThrowableOfType(
                ProtocolException.class,
                () -> decode(Bytes.fromHex("65000000").toArray(), Compression.NONE, 100, () -> 4));
        assertThat(failure.code()).isEqualTo(ErrorCode.NET_PACKET_TOO_LARGE);
    }

    @Test
    void anAnnouncedLengthTakesNoMemory() {
        try (var decoder = new PacketDecoder(Framing.MAX_PAYLOAD)) {
            decoder.feed(Bytes.fromHex("ffffff00 03").toArray(), 0, 5);
            assertThat(decoder.next()).isFalse();
            decoder.fill((array, offset, length) -> {
                assertThat(array.length).isLessThan(10_000);
                return 0;
            });
        }
    }

    @ParameterizedTest
    @CsvSource({"ZLIB, -1", "ZLIB, 1", "ZLIB, 0", "ZSTD, -1", "ZSTD, 1", "ZSTD, 0"})
    void aFrameThatLiesOrIsDamagedIsRefused(Compression compression, int lengthError) {
        byte[] wire = encode(List.of(Bytes.wrap(new byte[100])), compression, new Random(1));
        if (lengthError == 0) wire[Framing.COMPRESSED_HEADER] ^= 0x55;
        else wire[Framing.HEADER] += (byte) lengthError;
        assertThat(catchThrowableOfType(ProtocolException.class, () -> decode(wire, compression, 1000, () -> 64))
                        .code())
                .isEqualTo(ErrorCode.NET_UNCOMPRESS_ERROR);
    }
}
