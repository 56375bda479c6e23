package dev.mywire.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.mywire.binlog.event.EventBody;
import dev.mywire.capture.event.Exchange;
import dev.mywire.capture.event.LoginAttempt;
import dev.mywire.capture.event.Notice;
import dev.mywire.capture.event.Packet;
import dev.mywire.capture.event.Result;
import dev.mywire.capture.event.ServerError;
import dev.mywire.capture.event.StreamedEvent;
import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.Capability;
import dev.mywire.protocol.CharacterSet;
import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.auth.AuthMethod;
import dev.mywire.protocol.auth.CachingSha2Password;
import dev.mywire.protocol.frame.Framing;
import dev.mywire.protocol.message.AuthMoreData;
import dev.mywire.protocol.message.AuthResponse;
import dev.mywire.protocol.message.AuthSwitch;
import dev.mywire.protocol.message.BareCommand;
import dev.mywire.protocol.message.ClientHeader;
import dev.mywire.protocol.message.ComChangeUser;
import dev.mywire.protocol.message.ComQuery;
import dev.mywire.protocol.message.ComRegisterSlave;
import dev.mywire.protocol.message.ComStmtClose;
import dev.mywire.protocol.message.ComStmtPrepare;
import dev.mywire.protocol.message.ComStmtSendLongData;
import dev.mywire.protocol.message.CommandCode;
import dev.mywire.protocol.message.Err;
import dev.mywire.protocol.message.LocalInfileRequest;
import dev.mywire.protocol.message.Message;
import dev.mywire.protocol.message.OtherCommand;
import dev.mywire.protocol.message.Parameter;
import dev.mywire.protocol.value.RowFormat;
import dev.mywire.protocol.value.Value;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConversationTest {
    private static final Err DENIED = Err.of(ErrorCode.ACCESS_DENIED_ERROR, "Access denied");
    private static final String LONG = "y".repeat(200);

    private static Wire workload(Wire wire) {
        wire.prepare(1, "SELECT ?, ?", 2).execute(1, true, 7, "seven").result(RowFormat.BINARY, "a");
        wire.execute(1, false, 8, null).result(RowFormat.BINARY).command(new ComStmtClose(1));
        return wire.query("SELECT none")
                .rows()
                .query("SELECT two")
                .rows("b", LONG)
                .command(BareCommand.PING)
                .server(Wire.OK);
    }

    private static final List<String> WORKLOAD = List.of(
            "STMT_PREPARE SELECT ?, ? -> OK",
            "STMT_EXECUTE SELECT ?, ? [7, seven] -> OK [a]",
            "STMT_EXECUTE SELECT ?, ? [8, NULL] -> OK",
            "STMT_CLOSE SELECT ?, ? -> SENT",
            "QUERY SELECT none -> OK",
            "QUERY SELECT two -> OK [b] [" + LONG + "]",
            "PING -> OK");

    static Stream<List<Capability>> dialects() {
        List<List<Capability>> layouts = List.of(
                List.of(),
                List.of(Capability.DEPRECATE_EOF),
                List.of(Capability.DEPRECATE_EOF, Capability.QUERY_ATTRIBUTES),
                List.of(Capability.QUERY_ATTRIBUTES));
        return layouts.stream()
                .flatMap(layout -> Stream.of(Capability.LONG_PASSWORD, Capability.COMPRESS, Capability.ZSTD_COMPRESSION)
                        .map(framing -> Stream.concat(layout.stream(), Stream.of(framing))
                                .toList()));
    }

    @ParameterizedTest
    @MethodSource("dialects")
    void parsesByTheAgreedCapabilities(List<Capability> dialect) {
        Decoded decoded = Decoded.of(workload(new Wire(dialect.toArray(Capability[]::new)).logIn()));
        assertThat(decoded.lines())
                .startsWith("login app -> OK")
                .endsWith(WORKLOAD.toArray(String[]::new))
                .hasSize(8);
        assertThat(decoded.all(Notice.class)).isEmpty();
        assertThat(decoded.all(Exchange.class)).noneMatch(Exchange::guessed);
    }

    @ParameterizedTest
    @MethodSource("dialects")
    void infersThemWithoutTheLoginAndSaysSo(List<Capability> dialect) {
        Decoded decoded = Decoded.of(
                workload(new Wire(dialect.toArray(Capability[]::new)).logIn().forgetSoFar()));
        assertThat(decoded.lines()).isEqualTo(WORKLOAD);
        assertThat(decoded.all(Exchange.class)).allMatch(Exchange::guessed);
        List<String> guesses = decoded.notices(Notice.Kind.GUESS);
        for (Capability capability : List.of(Capability.DEPRECATE_EOF, Capability.QUERY_ATTRIBUTES))
            assertThat(guesses.contains(capability + " is in use")).isEqualTo(dialect.contains(capability));
        assertThat(guesses.contains("The compression is zlib")).isEqualTo(dialect.contains(Capability.COMPRESS));
        assertThat(guesses.contains("The compression is zstd"))
                .isEqualTo(dialect.contains(Capability.ZSTD_COMPRESSION));
    }

    @ParameterizedTest
    @MethodSource("dialects")
    void findsItsFeetWhereverTheCaptureStarts(List<Capability> dialect) {
        Wire wire = workload(new Wire(dialect.toArray(Capability[]::new)).logIn());
        int starts = wire.inPiecesOf(9).size();
        List<Wire.Segment> pieces = workload(wire).inPiecesOf(9);
        for (int start = 0; start <= starts; start++)
            assertThat(Decoded.of(pieces.subList(start, pieces.size())).lines())
                    .as("from " + start)
                    .endsWith(WORKLOAD.toArray(String[]::new));
    }

    @ParameterizedTest
    @ValueSource(strings = {"LONG_PASSWORD", "QUERY_ATTRIBUTES"})
    void infersTheValuesOfAStatementPreparedEarlier(Capability capability) {
        Wire wire = new Wire(capability).logIn().forgetSoFar();
        wire.execute(9, false, 0, "z", 0.5).server(Wire.OK);
        wire.execute(9, true, 1, "a", 1.5)
                .server(Wire.OK)
                .execute(9, false, 2, "b", 2.5)
                .server(Wire.OK);
        assertThat(Decoded.of(wire).lines())
                .containsExactly(
                        "STMT_EXECUTE -> OK", "STMT_EXECUTE [1, a, 1.5] -> OK", "STMT_EXECUTE [2, b, 2.5] -> OK");
    }

    @ParameterizedTest
    @MethodSource("dialects")
    void bindsAnExecuteThatWasSentAheadOfThePreparesResponse(List<Capability> dialect) {
        Wire wire = new Wire(dialect.toArray(Capability[]::new))
                .logIn()
                .forgetSoFar()
                .command(new ComStmtPrepare(Bytes.utf8("DO ?")))
                .execute(-1, true, 5);
        assertThat(Decoded.of(wire.prepared(3, 1).answer(Wire.OK)).lines())
                .containsExactly("STMT_PREPARE DO ? -> OK", "STMT_EXECUTE DO ? [5] -> OK");
    }

    @Test
    void joinsLongData() {
        Wire wire = new Wire().logIn().prepare(1, "DO ?", 1);
        for (String chunk : List.of("ab", "cd")) wire.command(new ComStmtSendLongData(1, 0, Bytes.utf8(chunk)));
        wire.execute(1, true, new Parameter(ColumnType.BLOB, false, Bytes.EMPTY, null, true))
                .server(Wire.OK);
        assertThat(Decoded.of(wire).lines()).endsWith("STMT_EXECUTE DO ? [abcd] -> OK");
    }

    @Test
    void readsQueryAttributesBeforeTheSql() {
        var query = new ComQuery(Bytes.utf8("DO 1"), List.of(Wire.parameter(42).named(Bytes.utf8("trace"))));
        Decoded decoded = Decoded.of(
                new Wire(Capability.QUERY_ATTRIBUTES).logIn().command(query).server(Wire.OK));
        assertThat(decoded.lines()).endsWith("QUERY DO 1 -> OK");
        assertThat(decoded.requests().get(0).attributes()).containsExactly(entry("trace", Value.of(42)));
    }

    @Test
    void onlyTheLastWordDecidesALogin() {
        for (Message last : List.of(Wire.OK, DENIED)) {
            Wire wire = new Wire().greet().offerPassword().server(AuthSwitch.to(AuthMethod.SHA256_PASSWORD, Wire.SALT));
            wire.client(new AuthResponse(Wire.SCRAMBLE)).server(AuthMoreData.of(CachingSha2Password.PERFORM_FULL_AUTH));
            wire.client(new AuthResponse(Bytes.fromHex("02"))).server(new AuthMoreData(Bytes.utf8("a key")));
            assertThat(Decoded.of(wire).lines()).containsExactly("login app -> INCOMPLETE");
            Decoded decoded = Decoded.of(
                    wire.client(new AuthResponse(Bytes.fromHex("03 0102"))).server(last));
            assertThat(decoded.lines()).containsExactly(last.equals(DENIED) ? "login app -> ERROR" : "login app -> OK");
            assertThat(decoded.all(LoginAttempt.class).get(0).authPlugin()).isEqualTo("sha256_password");
        }
    }

    @Test
    void reportsARefusalInPlaceOfTheGreeting() {
        Decoded decoded = Decoded.of(new Wire().server(new Err(1040, "", Bytes.utf8("Too many connections"))));
        assertThat(decoded.all(LoginAttempt.class))
                .extracting(LoginAttempt::error)
                .containsExactly(new ServerError(1040, "", "Too many connections"));
    }

    @Test
    void reportsTlsAndNothingAfterIt() {
        Wire wire = new Wire(Capability.SSL).greet();
        Decoded decoded = Decoded.of(wire.client(new ClientHeader(wire.agreed(), 0, 45))
                .query("SELECT 1")
                .rows("1"));
        assertThat(decoded.lines()).containsExactly("login  -> ENCRYPTED");
        assertThat(decoded.all(Notice.class)).extracting(Notice::kind).containsExactly(Notice.Kind.ENCRYPTED);
        wire.forgetSoFar().send(true, Wire.DATA, Bytes.fromHex("170303 0003 a1b2c3"));
        assertThat(Decoded.of(wire.segments, DecodeOptions.defaults().withPorts(Set.of(CaptureFile.SERVER_PORT)))
                        .notices(Notice.Kind.ENCRYPTED))
                .hasSize(1);
    }

    @Test
    void stepsOverALoadBalancersHeader() {
        Wire wire = new Wire().greet().send(true, Wire.DATA, Bytes.utf8("PROXY TCP4 10.0.0.9 10.0.0.2 5 7777\r\n"));
        assertThat(Decoded.of(wire.offerPassword().server(Wire.OK)).lines()).containsExactly("login app -> OK");
    }

    @Test
    void anUploadedFileIsNoCommandEvenWhenItsSequenceWraps() {
        Wire wire = new Wire().logIn().query("LOAD DATA").server(new LocalInfileRequest(Bytes.utf8("f")));
        for (int i = 0; i < 300; i++) wire.client(new ComQuery(Bytes.utf8("DO 1")));
        wire.client((out, agreed) -> {}).server(Wire.OK);
        assertThat(Decoded.of(wire).lines()).containsExactly("login app -> OK", "QUERY LOAD DATA -> OK");
    }

    @Test
    void joinsABinlogStreamInTheMiddleAndLeavesOutItsAcknowledgements() {
        Message commit = (out, agreed) -> out.int1(0)
                .int1(0xEF)
                .int1(1)
                .int4(0)
                .int1(16)
                .int4(1)
                .int4(27)
                .int4(1027)
                .int2(0)
                .int8(99);
        Wire wire = new Wire().client((out, agreed) -> {}).forgetSoFar().server(commit);
        Decoded decoded = Decoded.of(
                wire.command((out, agreed) -> out.int1(0xEF).int8(1027)).answer(commit));
        assertThat(decoded.all(StreamedEvent.class))
                .extracting(streamed -> streamed.event().body())
                .containsExactly(new EventBody.Commit(99), new EventBody.Commit(99));
        assertThat(decoded.lines()).isEmpty();
    }

    @Test
    void showsBinaryDataInSqlAsHex() {
        Bytes sql = Bytes.utf8("DO 'é', '").concat(Bytes.fromHex("ff fe")).concat(Bytes.utf8("'"));
        assertThat(Decoded.of(new Wire().logIn().command(new ComQuery(sql)))
                        .requests()
                        .get(0)
                        .sql())
                .isEqualTo("DO 'é',  X'fffe'");
    }

    @Test
    void followsSetNames() {
        Wire wire = new Wire().logIn().query("SET NAMES 'cp1251'").server(Wire.OK);
        wire.command(new ComQuery(CharacterSet.CP1251.encode("DO 'да'"))).server(Wire.OK);
        assertThat(Decoded.of(wire).lines()).endsWith("QUERY DO 'да' -> OK");
    }

    @Test
    void joinsPayloadsOfMoreThanOnePacketAndPassesOverThoseBeyondTheLimit() {
        String sql = "DO '" + "z".repeat(Framing.MAX_PACKET) + "'";
        byte[] file = CaptureFile.USUAL.pcap(
                new Wire().logIn().query(sql).server(Wire.OK).query("DO 2").server(Wire.OK).segments);
        assertThat(Decoded.of(file, DecodeOptions.defaults().withLimits(32 << 20, 1 << 30))
                        .requests()
                        .get(0)
                        .sql())
                .hasSameSizeAs(sql);
        Decoded limited = Decoded.of(file, DecodeOptions.defaults().withLimits(1000, 1 << 30));
        assertThat(limited.requests().get(0).cutOff()).isTrue();
        assertThat(limited.notices(Notice.Kind.UNDECODED))
                .first()
                .asString()
                .contains("exceeds the limit of 1000 bytes");
        assertThat(limited.lines()).hasSize(3).endsWith("QUERY DO 2 -> OK");
    }

    @Test
    void countsAllRowsAndKeepsTheFirst() {
        Wire wire = new Wire()
                .logIn()
                .query("SELECT n")
                .rows(IntStream.range(0, 600).mapToObj(String::valueOf).toArray(String[]::new));
        Result result = Decoded.of(wire).all(Exchange.class).get(0).results().get(0);
        assertThat(result.rows()).isEqualTo(600);
        assertThat(result.firstRows()).hasSize(10);
        assertThat(result.columns()).containsExactly("c");
    }

    @Test
    void hidesEverySecretUnlessAsked() {
        Wire wire =
                new Wire().greet().offerPassword().server(AuthSwitch.to(AuthMethod.MYSQL_CLEAR_PASSWORD, Wire.SALT));
        wire.client(new AuthResponse(Bytes.utf8("hunter1\0"))).server(Wire.OK);
        wire.query("CREATE USER u IDENTIFIED BY 'hunter2' oops")
                .server(Err.of(ErrorCode.PARSE_ERROR, "near 'hunter2' oops"));
        wire.prepare(1, "SELECT PASSWORD(?)", 1).execute(1, true, "hunter3").server(Wire.OK);
        wire.command(new ComChangeUser(Bytes.utf8("u"), Bytes.utf8("hunter4"), Bytes.EMPTY, 45, "p", List.of()))
                .server(Wire.OK);
        wire.command(new ComRegisterSlave(1, Bytes.EMPTY, Bytes.EMPTY, Bytes.utf8("hunter5"), 0, 0, 0))
                .server(Wire.OK);
        wire.command(new OtherCommand(CommandCode.CHANGE_USER.value(), Bytes.utf8("hunter6")))
                .server(DENIED);
        DecodeOptions packets = DecodeOptions.defaults().withPackets(true);
        assertThat(Decoded.of(wire.segments, packets).toString())
                .doesNotContain("hunter", "saltSALT", "pepper", "scrambled");
        assertThat(Decoded.of(wire.segments, packets.withSecrets(true))
                        .all(Packet.class)
                        .toString())
                .contains("hunter1", "hunter2", "hunter3", "hunter4", "hunter5", "hunter6", "saltSALT", "scrambled");
    }

    @Test
    void damageAnywhereGivesEventsOrAFileError() throws IOException {
        var random = new Random(1);
        DecodeOptions options = DecodeOptions.defaults().withPackets(true);
        List<byte[]> inputs = new ArrayList<>(PasteTest.recordings());
        dialects().forEach(dialect -> {
            Wire wire = workload(new Wire(dialect.toArray(Capability[]::new)).logIn());
            inputs.add(CaptureFile.USUAL.pcap(wire.segments));
            inputs.add(CaptureFile.USUAL.pcapng(wire.segments.subList(5, wire.segments.size())));
        });
        int decoded = 0;
        int rounds = Integer.getInteger("mywire.mutations", 2000);
        for (int round = 0; round < rounds; round++) {
            byte[] damaged = inputs.get(round % inputs.size()).clone();
            for (int i = random.nextInt(8); i >= 0; i--)
                damaged[random.nextInt(damaged.length)] =
                        random.nextBoolean() ? (byte) random.nextInt(256) : damaged[random.nextInt(damaged.length)];
            try {
                Decoded.of(damaged, options);
                decoded++;
            } catch (UncheckedIOException e) {
                assertThat(e).hasMessageFindingMatch("damaged|no capture");
            }
        }
        assertThat(decoded).isGreaterThan(rounds / 2);
    }
}
