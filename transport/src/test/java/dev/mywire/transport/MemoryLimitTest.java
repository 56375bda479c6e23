package dev.mywire.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.ProtocolException;
import dev.mywire.protocol.frame.Compression;
import dev.mywire.transport.internal.Addresses;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** While others hold three quarters of the limit, the rest is for those who ask for little. */
class MemoryLimitTest {
    private static final int SENT = 100_000;

    private static int readUnderPressure(Compression compression, String header) throws Exception {
        var budget = new MemoryBudget(8 << 20);
        new MemoryShare(budget).change(6 << 20);
        try (var listening = ServerSocketChannel.open().bind(Addresses.parse("127.0.0.1", 0));
                var peer = SocketChannel.open(listening.getLocalAddress());
                var channel = new PacketChannel(listening.accept(), budget)) {
            Bytes bytes = Bytes.fromHex(header).concat(Bytes.wrap(new byte[SENT]));
            new Thread(new FutureTask<>(() -> {
                        peer.write(ByteBuffer.wrap(bytes.toArray()));
                        return peer.shutdownOutput();
                    }))
                    .start();
            channel.startCompression(compression, 1);
            return channel.read().remaining();
        }
    }

    @Test
    void aModestPayloadGetsThrough() throws Exception {
        assertThat(readUnderPressure(Compression.NONE, "a08601 00")).isEqualTo(SENT);
    }

    @ParameterizedTest
    @CsvSource({"NONE, 000010 00", "ZLIB, 000002 00 ffffff"})
    void theStartOfALargeOneDoesNot(Compression compression, String header) {
        assertThatThrownBy(() -> readUnderPressure(compression, header))
                .isInstanceOfSatisfying(
                        ProtocolException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.OUTOFMEMORY));
    }
}
