package dev.mywire.capture;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mywire.capture.Wire.Segment;
import dev.mywire.capture.event.Connected;
import dev.mywire.capture.event.Exchange;
import dev.mywire.capture.event.Notice;
import dev.mywire.capture.event.Request;
import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.Capability;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.message.Err;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReassemblyTest {
    private static final List<String> LINES = List.of(
            "login app -> OK", "QUERY SELECT 1 -> OK [1]", "QUERY SELECT 2 -> OK [2]", "QUERY SELECT 3 -> OK [3]");
    private static final int SECOND_QUERY = 7;

    private static Wire threeQueries(int port) {
        Wire wire = new Wire(port).logIn();
        for (int i = 1; i <= 3; i++) wire.query("SELECT " + i).rows(String.valueOf(i));
        return wire.close();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 7, 20, 1000})
    void survivesReorderingAndOverlappingRetransmissions(int size) {
        for (int seed = 0; seed < 20; seed++) {
            Wire wire = threeQueries(40_000);
            var segments = new ArrayList<>(wire.inPiecesOf(size));
            segments.addAll(wire.inPiecesOf(size + 4));
            Collections.shuffle(segments.subList(2, segments.size()), new Random(seed));
            Decoded decoded = Decoded.of(segments);
            assertThat(decoded.lines()).as("seed " + seed).isEqualTo(LINES);
            assertThat(decoded.all(Notice.class)).isEmpty();
        }
    }

    @Test
    void reportsALostResponseAndResumesAtTheNextCommand() {
        Wire wire = threeQueries(40_000);
        int lost = wire.segments.remove(SECOND_QUERY + 1).data().length();
        Decoded decoded = Decoded.of(wire);
        assertThat(decoded.lines())
                .containsExactly(LINES.get(0), LINES.get(1), "QUERY SELECT 2 -> INCOMPLETE", LINES.get(3));
        assertThat(decoded.notices(Notice.Kind.GAP))
                .containsExactly(
                        "The capture lacks " + lost + " bytes from the server; decoding resumes at the next command");
    }

    @Test
    void theResponseToALostCommandIsNotTakenForAnothers() {
        Wire wire = threeQueries(40_000);
        wire.segments.remove(SECOND_QUERY);
        Decoded decoded = Decoded.of(wire);
        assertThat(decoded.lines()).containsExactly(LINES.get(0), LINES.get(1), "? -> OK [2]", LINES.get(3));
        assertThat(decoded.notices(Notice.Kind.GAP))
                .containsExactly("The capture lacks 13 bytes from the client; decoding resumes at the next command");
    }

    @ParameterizedTest
    @ValueSource(strings = {"LONG_PASSWORD", "DEPRECATE_EOF", "QUERY_ATTRIBUTES", "COMPRESS", "ZSTD_COMPRESSION"})
    void noLostSegmentHarmsTheCommandsAfterIt(Capability capability) {
        Wire wire = new Wire(capability).logIn();
        wire.query("SELECT '" + "x".repeat(100) + "'").rows("a".repeat(90), "b".repeat(90));
        int before = wire.inPiecesOf(40).size();
        wire.query("SELECT 'last'").rows("last");
        for (int lost = 0; lost < before; lost++) {
            List<Segment> segments = wire.inPiecesOf(40);
            segments.remove(lost);
            assertThat(Decoded.of(segments).lines())
                    .as("without segment " + lost)
                    .endsWith("QUERY SELECT 'last' -> OK [last]");
        }
    }

    @Test
    void cutOffFramesStillShowCommandsAndErrors() {
        Wire wire = new Wire()
                .logIn()
                .query("UPDATE accounts SET balance = 0 WHERE id = 1")
                .server(Wire.OK);
        wire.query("DROP TABLE t").server(Err.of(ErrorCode.NO_SUCH_TABLE, "There is no table of that name here"));
        Decoded decoded = Decoded.of(
                wire.segments.stream().map(segment -> segment.cutTo(24)).toList());
        assertThat(decoded.lines())
                .containsExactly("QUERY UPDATE accounts SET -> OK", "QUERY DROP TABLE t -> ERROR 1146");
        assertThat(decoded.requests()).extracting(Request::cutOff).containsExactly(true, false);
    }

    @Test
    void decodesEitherDirectionAlone() {
        List<Segment> segments = threeQueries(40_000).segments;
        assertThat(Decoded.of(segments.stream().filter(Segment::fromClient).toList())
                        .lines())
                .containsExactly(
                        "login app -> INCOMPLETE",
                        "QUERY SELECT 1 -> INCOMPLETE",
                        "QUERY SELECT 2 -> INCOMPLETE",
                        "QUERY SELECT 3 -> INCOMPLETE");
        assertThat(Decoded.of(segments.stream()
                                .filter(segment -> !segment.fromClient())
                                .toList())
                        .lines())
                .containsExactly("login  -> OK", "? -> OK [1]", "? -> OK [2]", "? -> OK [3]");
    }

    @Test
    void stopsWaitingForAGapAsTheCaptureGoesOn() {
        Wire lossy = new Wire(1)
                .logIn()
                .query("SELECT 1")
                .rows("1")
                .query("SELECT 2")
                .rows("2");
        lossy.segments.remove(6);
        lossy.segments.addAll(new Wire(2).pause(Duration.ofSeconds(10)).logIn().segments);
        assertThat(Decoded.of(lossy).lines()).endsWith("QUERY SELECT 2 -> OK [2]", "login app -> OK");
    }

    @Test
    void keepsManyConnectionsApart() {
        List<Segment> segments = IntStream.range(0, 500)
                .mapToObj(i -> new Wire(10_000 + i).logIn().query("SELECT " + i).rows(String.valueOf(i)))
                .flatMap(wire -> wire.segments.stream())
                .sorted(Comparator.comparingLong(Segment::micros))
                .toList();
        Decoded decoded = Decoded.of(segments);
        assertThat(decoded.lines().subList(500, 1000))
                .isEqualTo(IntStream.range(0, 500)
                        .mapToObj(i -> "QUERY SELECT %d -> OK [%d]".formatted(i, i))
                        .toList());
        assertThat(decoded.all(Exchange.class)).extracting(Exchange::connection).doesNotHaveDuplicates();
    }

    @Test
    void takesReusedPortsForANewConnection() {
        Wire wire = threeQueries(40_000);
        wire.logIn().query("SELECT 4").rows("4");
        Decoded decoded = Decoded.of(wire);
        assertThat(decoded.lines()).endsWith("login app -> OK", "QUERY SELECT 4 -> OK [4]");
        assertThat(decoded.all(Connected.class)).hasSize(2);
    }

    @Test
    void forgetsTheLongestIdleConnectionWhenMemoryIsShort() {
        Wire idle = new Wire(1).logIn();
        var segments = new ArrayList<>(idle.segments);
        for (int port = 2; port < 30; port++) segments.addAll(new Wire(port).logIn().segments);
        segments.addAll(idle.forgetSoFar().query("SELECT 1").rows("1").segments);
        Decoded decoded = Decoded.of(segments, DecodeOptions.defaults().withLimits(1000, 100_000));
        assertThat(decoded.notices(Notice.Kind.GAP)).first().asString().startsWith("Forgotten to save memory");
        assertThat(decoded.lines()).endsWith("QUERY SELECT 1 -> OK [1]");
        assertThat(decoded.all(Exchange.class).get(0).guessed()).isTrue();
    }

    @Test
    void leavesOutOtherProtocolsAndOtherPorts() {
        var other = new Wire();
        var random = new Random(1);
        for (int i = 0; i < 2000; i++) {
            byte[] noise = new byte[1 + random.nextInt(40)];
            random.nextBytes(noise);
            other.send(i % 200 < 100, Wire.DATA, Bytes.wrap(noise));
        }
        assertThat(Decoded.of(other).all(Connected.class)).isEmpty();
        List<Segment> segments = threeQueries(40_000).segments;
        assertThat(Decoded.of(segments, DecodeOptions.defaults().withPorts(Set.of(3306)))
                        .lines())
                .isEmpty();
        assertThat(Decoded.of(segments, DecodeOptions.defaults().withPorts(Set.of(CaptureFile.SERVER_PORT)))
                        .lines())
                .isEqualTo(LINES);
    }
}
