package dev.mywire.binlog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mywire.binlog.event.EventHeader;
import dev.mywire.binlog.event.EventType;
import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.PayloadWriter;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DumpDecoderTest {
    private static final long FOUR_GIB = 1L << 32;
    private static final int XID_LENGTH = EventHeader.LENGTH + 8;

    private final DumpDecoder decoder = new DumpDecoder();

    private Event commitThatEndsAt(long next) throws IOException {
        return decoder.decode(Log.event(EventType.XID.code(), next, 0, new PayloadWriter().int8(1)));
    }

    private void startAt(long offset) throws IOException {
        decoder.decode(DumpEvents.rotate(new BinlogPosition("b.000001", offset), 1, false));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theFirstRotateMayHaveAChecksum(boolean checksum) throws IOException {
        var start = new BinlogPosition("b.000001", 4);
        assertThat(decoder.decode(DumpEvents.rotate(start, 1, checksum)).size()).isZero();
        assertThat(decoder.position()).isEqualTo(start);
    }

    @Test
    void positionsGoOnPastFourGibibytes() throws IOException {
        startAt(FOUR_GIB - 10);
        assertThat(commitThatEndsAt(XID_LENGTH - 10).end().offset()).isEqualTo(FOUR_GIB - 10 + XID_LENGTH);
        assertThat(commitThatEndsAt(1000).position().offset()).isEqualTo(FOUR_GIB + 1000 - XID_LENGTH);
        decoder.decode(DumpEvents.heartbeat(new BinlogPosition("b.000001", FOUR_GIB + 2000), 1, false));
        assertThat(decoder.position().offset()).isEqualTo(FOUR_GIB + 2000);

        PayloadWriter second = Log.hex("01 08")
                .ascii("b.000001")
                .bytes(Bytes.fromHex("02 09 fe"))
                .int8(3 * FOUR_GIB)
                .int1(0);
        decoder.decode(Log.event(EventType.HEARTBEAT_V2.code(), 0, 0, second));
        assertThat(decoder.position().offset()).isEqualTo(3 * FOUR_GIB);
    }

    @Test
    void anEventThatStatesNoEndFollowsTheOneBefore() throws IOException {
        startAt(500);
        assertThat(commitThatEndsAt(0).position().offset()).isEqualTo(500);
        assertThat(commitThatEndsAt(500 + 2 * XID_LENGTH).position().offset()).isEqualTo(500 + XID_LENGTH);
    }

    @Test
    void aStaleHeartbeatMovesNothing() throws IOException {
        startAt(500);
        decoder.decode(DumpEvents.heartbeat(new BinlogPosition("b.000001", 400), 1, false));
        assertThat(decoder.position().offset()).isEqualTo(500);
    }

    @Test
    void filesAreOrderedByNumber() {
        assertThat(BinlogPosition.parse("b.999999:900")).isLessThan(BinlogPosition.parse("b.1000000:4"));
    }
}
