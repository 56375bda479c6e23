package dev.mywire.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.frame.Compression;
import dev.mywire.transport.internal.Addresses;
import java.io.IOException;
import java.nio.channels.ServerSocketChannel;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A relay's two channels, {@code front} and {@code back}, and their peers. */
class PairedChannelsTest {
    @AutoClose
    private PacketChannel front;

    @AutoClose
    private PacketChannel frontPeer;

    @AutoClose
    private PacketChannel back;

    @AutoClose
    private PacketChannel backPeer;

    @BeforeEach
    void connect() throws IOException {
        try (ServerSocketChannel listener = ServerSocketChannel.open().bind(Addresses.parse("0", 0))) {
            frontPeer = PacketChannel.connect(listener.getLocalAddress(), Duration.ZERO);
            front = new PacketChannel(listener.accept());
            backPeer = PacketChannel.connect(listener.getLocalAddress(), Duration.ZERO);
            back = new PacketChannel(listener.accept());
        }
        front.pairWith(back);
    }

    private static void send(PacketChannel channel, byte[] payload) throws IOException {
        channel.write(payload, 0, payload.length);
        channel.flush();
    }

    private static <T> Future<T> inBackground(Callable<T> work) {
        var task = new FutureTask<>(work);
        new Thread(task).start();
        return task;
    }

    @Test
    void aWaitEndsWhenTheOtherPeerLeavesAndItsLastWordsAreKept() throws IOException {
        send(backPeer, "bye".getBytes(UTF_8));
        backPeer.close();
        assertThat(front.readOrEnd()).isNull();
        assertThat(front.hasPeerLeft()).isFalse();
        assertThat(back.hasPeerLeft()).isTrue();
        assertThat(back.read().rest()).isEqualTo(Bytes.utf8("bye"));
    }

    @Test
    void whatIsReadAheadDuringLongWaitsStaysInOrder() throws Exception {
        byte[] early = new byte[40_000];
        new Random(1).nextBytes(early);
        for (int round = 0; round < 2; round++) {
            Future<?> sending = inBackground(() -> {
                send(frontPeer, early);
                Thread.sleep(300);
                send(backPeer, new byte[1]);
                return null;
            });
            assertThat(back.read().remaining()).isOne();
            assertThat(front.read().rest()).isEqualTo(Bytes.wrap(early));
            sending.get();
        }
    }

    @ParameterizedTest
    @CsvSource({"300000, NONE, ZLIB", "16777215, NONE, NONE", "16777216, ZLIB, NONE"})
    void aLargeRowPassesInPiecesAndTheNextFollowsIt(int size, Compression from, Compression to) throws Exception {
        for (PacketChannel channel : List.of(back, backPeer)) channel.startCompression(from, 0);
        for (PacketChannel channel : List.of(front, frontPeer)) channel.startCompression(to, 0);
        byte[] row = new byte[size];
        for (int i = 0; i < size; i++) row[i] = (byte) (i % 251);
        Future<?> sending = inBackground(() -> {
            send(backPeer, row);
            send(backPeer, new byte[] {7});
            return null;
        });
        Future<List<Bytes>> received = inBackground(
                () -> List.of(frontPeer.read().rest(), frontPeer.read().rest()));
        assertThat(back.readOrPassTo(front)).isNull();
        send(front, back.readOrPassTo(front).rest().toArray());
        sending.get();
        assertThat(received.get().equals(List.of(Bytes.wrap(row), Bytes.fromHex("07"))))
                .isTrue();
    }
}
