package dev.mywire.capture;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mywire.capture.event.Connected;
import dev.mywire.capture.event.Exchange;
import dev.mywire.capture.event.Notice;
import dev.mywire.capture.event.Side;
import dev.mywire.protocol.Capability;
import dev.mywire.protocol.message.BareCommand;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PasteTest {
    private static final String FIRST = "QUERY SELECT 6*7 AS answer, 'a\"b' AS quoted -> OK [42, a\"b]";
    private static final List<String> RECORDED =
            List.of("login app -> OK", FIRST, "QUERY SELECT nope -> ERROR 1054", "QUIT -> SENT");
    private static final String OK = "07 00 00 02 00 00 00 02 00 00 00";

    /** What the tools printed for a session of the mariadb client. */
    static List<String> recordingNames() {
        return List.of("ngrep.txt", "strace.txt", "strace-hex-compressed.txt", "tcpdump-X.txt", "tshark-x.txt");
    }

    static List<byte[]> recordings() throws IOException {
        var all = new ArrayList<byte[]>();
        for (String name : recordingNames()) all.add(resource(name).getBytes(UTF_8));
        return all;
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = PasteTest.class.getResourceAsStream(name)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    @ParameterizedTest
    @MethodSource("recordingNames")
    void readsWhatToolsPrintHoweverItWasSaved(String name) throws IOException {
        String text = resource(name);
        String windows = "\uFEFF" + text.replace("\n", "\033[0m\r\n").replace(' ', '\u00a0');
        for (byte[] saved : List.of(
                text.getBytes(UTF_8), windows.getBytes(UTF_8), windows.getBytes(UTF_16LE), text.getBytes(UTF_16BE))) {
            Decoded decoded = Decoded.of(saved);
            assertThat(decoded.lines()).isEqualTo(RECORDED);
            assertThat(decoded.all(Notice.class)).isEmpty();
        }
    }

    @Test
    void takesTimesFromNgrepAndStrace() throws IOException {
        assertThat(Decoded.of(resource("ngrep.txt")).all(Exchange.class).get(0).micros())
                .isEqualTo(381);
        assertThat(Decoded.of(resource("strace.txt")).all(Exchange.class).get(0).micros())
                .isEqualTo(470);
    }

    @Test
    void stringsThatStraceCutShortAreGaps() throws IOException {
        Decoded decoded = Decoded.of(resource("strace-cut-short.txt"));
        assertThat(decoded.lines())
                .endsWith("QUERY SELECT 6*7 AS answer, 'a\"b' -> INCOMPLETE", RECORDED.get(2), RECORDED.get(3));
        assertThat(decoded.notices(Notice.Kind.GAP)).isNotEmpty();
    }

    @Test
    void followsATracedServerAcrossThreads() {
        String trace = """
                [pid 7] recvfrom(31,  <unfinished ...>
                [pid 8] read(4, "\\177ELF", 4) = 4
                [pid 7] <... recvfrom resumed>"\\5\\0\\0\\0", 4, 0, NULL, NULL) = 4
                [pid 7] recvfrom(31, "\\3DO", 3, MSG_PEEK, NULL, NULL) = 3
                [pid 7] recvfrom(31, 0x7f00, 5, 0, NULL, NULL) = -1 EAGAIN (Resource temporarily unavailable)
                [pid 7] recvfrom(31, "\\3DO\\t1", 5, 0, NULL, NULL) = 5
                [pid 7] writev(31, [{iov_base="\\7\\0\\0\\1", iov_len=4}, {iov_base="\\0\\0\\0\\2\\0\\0\\0", iov_len=7}], 2) = 11
                """;
        Decoded decoded = Decoded.of(trace);
        assertThat(decoded.lines()).containsExactly("QUERY DO\t1 -> OK");
        assertThat(decoded.all(Connected.class)).extracting(Connected::server).containsExactly("the traced process");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0d 00 00 00 03 44 4f 20 31 32 33 34 35 36 37 61 62",
                "0D00000003444F2031323334353637\n\n6162",
                "0x0d, 0x00, 0x00, 0x00, 0x03, 0x44, 0x4f, 0x20,\n0x31, 0x32, 0x33, 0x34, 0x35, 0x36, 0x37, 0x61, 0x62",
                "0d:00:00:00:03:44:4f:20:31:32:33:34:35:36:37:61:62",
                "00000000: 0d00 0000 0344 4f20 3132 3334 3536 37  .....DO 1234567\n0000000f: 6162     ab",
                "00000000  0d 00 00 00 03 44 4f 20  31 32 33 34 35 36 37 61  |.....DO 1234567a|\n00000010  62    |b|\n00000011",
                "0000000 0d 00 00 00 03 44 4f 20 31 32 33 34 35 36 37 61\n0000020 62\n0000021",
                "It sent:\n\t0d\u00a000 00 00|03 44 4f 20    .....DO \n  31 32 33 34 35 36 37 61 62    1234567ab\nand hung.",
                "\\r\\0\\0\\0 [the header]\n  \\3DO 1234567ab  - the query",
                "\"\\x0d\\x00\\x00\\x00\\x03DO 1234567ab\"",
                "03 44 4f 20 31 32 33 34 35 36 37 61 62"
            })
    void readsEachNotation(String paste) {
        assertThat(Decoded.of(paste).lines()).containsExactly("QUERY DO 1234567ab -> INCOMPLETE");
    }

    @Test
    void aByteThatShowsAsTheNextDigitStartsNoTextColumn() {
        assertThat(Decoded.of("0x05, 0x00, 0x00, 0x00, 0x03, 0x44, 0x4f, 0x20,\n0x30, 0x01, 0x00, 0x00, 0x00, 0x01")
                        .lines())
                .containsExactly("QUERY DO 0 -> INCOMPLETE", "QUIT -> SENT");
    }

    @Test
    void expandsTheLinesThatHexdumpLeavesOut() {
        String paste = """
                00000000  3d 00 00 00 03 44 4f 20  31 31 31 31 31 31 31 31  |=....DO 11111111|
                00000010  31 31 31 31 31 31 31 31  31 31 31 31 31 31 31 31  |1111111111111111|
                *
                00000040  32                                                |2|
                00000041
                """;
        assertThat(Decoded.of(paste).lines()).containsExactly("QUERY DO " + "1".repeat(56) + "2 -> INCOMPLETE");
    }

    @ParameterizedTest
    @ValueSource(strings = {"LONG_PASSWORD", "COMPRESS"})
    void infersWhoSentEachPacketOfAWholeSession(Capability capability) {
        Wire wire = new Wire(capability)
                .logIn()
                .query("SELECT n")
                .rows(Collections.nCopies(300, "n").toArray(String[]::new));
        wire.command(BareCommand.PING).server(Wire.OK);
        Decoded decoded = Decoded.of(
                wire.segments.stream().map(segment -> segment.data().toHex()).collect(Collectors.joining()));
        assertThat(decoded.lines()).isEqualTo(Decoded.of(wire).lines()).hasSize(3);
        assertThat(decoded.notices(Notice.Kind.GUESS))
                .singleElement()
                .asString()
                .contains("does not show who sent what");
    }

    @Test
    void doesNotTakeAnOkForACompressedFrame() {
        String exchange = "07 00 00 00 03 44 4f 20 31 32 33  07 00 00 01 00 00 00 02 00 00 00\n";
        assertThat(Decoded.of(exchange.repeat(2)).lines()).containsExactly("QUERY DO 123 -> OK", "QUERY DO 123 -> OK");
    }

    @Test
    void saysWhichPhaseItInferredAndTakesAnother() {
        assertThat(Decoded.of(OK).lines()).containsExactly("login  -> OK");
        assertThat(Decoded.of(OK).notices(Notice.Kind.GUESS)).contains("The paste is taken to start during login");
        Decoded told = Decoded.of(
                OK.getBytes(UTF_8), DecodeOptions.defaults().withPaste(Side.SERVER, DecodeOptions.Phase.COMMAND));
        assertThat(told.lines()).containsExactly("? -> OK");
        assertThat(told.notices(Notice.Kind.GUESS)).noneMatch(guess -> guess.contains("paste"));
    }

    @Test
    void takesAnotherSender() {
        byte[] rowOrQuery = "04 00 00 00 03 61 62 63".getBytes(UTF_8);
        assertThat(Decoded.of(rowOrQuery).lines()).containsExactly("QUERY abc -> INCOMPLETE");
        assertThat(Decoded.of(rowOrQuery, DecodeOptions.defaults().withPaste(Side.SERVER, null))
                        .lines())
                .containsExactly("? -> INCOMPLETE [\3abc]");
    }

    @Test
    void namesTheLineOfADumpThatIsNotMySql() {
        assertThat(Decoded.of(OK + "\nand then\nde ad be ef 01\n").notices(Notice.Kind.WARNING))
                .singleElement()
                .asString()
                .endsWith("[3]");
    }
}
