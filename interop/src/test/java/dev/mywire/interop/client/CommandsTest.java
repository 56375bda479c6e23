package dev.mywire.interop.client;

import static dev.mywire.interop.client.Clients.connect;
import static dev.mywire.interop.client.Clients.errorOf;
import static dev.mywire.interop.client.Clients.options;
import static dev.mywire.interop.client.Clients.row;
import static dev.mywire.interop.client.Clients.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mywire.client.BinlogStream;
import dev.mywire.client.ClientOptions;
import dev.mywire.client.Cursor;
import dev.mywire.client.MySqlClient;
import dev.mywire.client.Outcome;
import dev.mywire.client.Pipeline;
import dev.mywire.client.Prepared;
import dev.mywire.client.QueryResult;
import dev.mywire.client.ServerError;
import dev.mywire.interop.support.Flavor;
import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.Capability;
import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.StatusFlag;
import dev.mywire.protocol.frame.Compression;
import dev.mywire.protocol.frame.Framing;
import dev.mywire.protocol.message.BareCommand;
import dev.mywire.protocol.message.ComBinlogDump;
import dev.mywire.protocol.message.ComCreateDb;
import dev.mywire.protocol.message.ComProcessKill;
import dev.mywire.protocol.message.ComQuery;
import dev.mywire.protocol.message.ComRefresh;
import dev.mywire.protocol.message.ComRegisterSlave;
import dev.mywire.protocol.message.ComSetOption;
import dev.mywire.protocol.message.ComTableDump;
import dev.mywire.protocol.value.DateValue;
import dev.mywire.protocol.value.Value;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each command, on each real server. */
@ParameterizedClass
@EnumSource(Flavor.class)
class CommandsTest {
    private final Flavor flavor;

    @AutoClose
    private final MySqlClient client;

    CommandsTest(Flavor flavor) throws Exception {
        this.flavor = flavor;
        this.client = connect(flavor);
    }

    @Test
    void theSmallCommands() throws Exception {
        client.ping();
        assertThat(client.statistics()).startsWith("Uptime:");
        assertThat(rows(client.send(BareCommand.PROCESS_INFO)))
                .anyMatch(row -> row.startsWith(client.session().greeting().connectionId() + "|app|"));
        client.send(BareCommand.DEBUG).close();
        client.send(new ComRefresh(Set.of(ComRefresh.Target.STATUS))).close();
        assertThat(errorOf(() -> client.send(new ComCreateDb(Bytes.utf8("d"))))).isEqualTo(1047);
        assertThat(errorOf(() -> client.send(new ComTableDump(Bytes.utf8("d"), Bytes.utf8("t")))))
                .isEqualTo(1047);
        client.execute("CREATE TABLE t (a INT DEFAULT 7, b INT)");
        assertThat(client.fields("t", "a%"))
                .extracting(field -> field.column().name() + "=" + field.defaultValue())
                .containsExactly("a=7");

        assertThat(errorOf(() -> client.execute("DO 1; DO 2"))).isEqualTo(1064);
        client.send(new ComSetOption(ComSetOption.MULTI_STATEMENTS_ON)).close();
        assertThat(client.execute("SELECT 1; INSERT INTO t (a) VALUES (1), (2)").affectedRows())
                .isEqualTo(2);
        try (MySqlClient victim = connect(flavor)) {
            client.send(new ComProcessKill(victim.session().greeting().connectionId()))
                    .close();
            assertThatThrownBy(() -> victim.execute("DO SLEEP(100)")).isInstanceOf(IOException.class);
            assertThat(victim.isOpen()).isFalse();
        }
    }

    @Test
    void resetAndChangeUserClearTheSession() throws Exception {
        Prepared stale = client.prepare("SELECT 1");
        client.execute("SET @a = 1, NAMES latin1");
        client.reset();
        assertThat(row(client, "SELECT @a IS NULL, CHAR_LENGTH('😀')")).isEqualTo("1|1");
        assertThatThrownBy(stale::query).hasMessage("The statement is closed");

        String user = Clients.freshName();
        client.execute("CREATE USER " + user + " IDENTIFIED BY 'other'");
        client.changeUser(user, "other", "");
        assertThat(row(client, "SELECT CURRENT_USER(), DATABASE(), CHAR_LENGTH('😀')"))
                .isEqualTo(user + "@%|NULL|1");
        client.changeUser("app", "secret", "test");
        assertThat(errorOf(() -> client.changeUser(user, "wrong", ""))).isEqualTo(1045);
        assertThat(client.isOpen()).isFalse();
    }

    @Test
    void followsTheSession() throws Exception {
        client.execute("USE test");
        client.execute("SET time_zone = '+01:00', NAMES cp1251");
        client.execute("BEGIN");
        assertThat(client.session().database()).contains("test");
        assertThat(client.session().variable("time_zone")).contains("+01:00");
        assertThat(client.session().status().has(StatusFlag.IN_TRANSACTION)).isTrue();
        QueryResult result = client.prepare("SELECT HEX(?), 'я' AS `ю`").query("ж");
        assertThat(result.columnNames()).endsWith("ю");
        assertThat(rows(result)).containsExactly("E6|я");
    }

    @Test
    void queryAttributesTravelWhereTheServerTakesThem() throws Exception {
        Map<String, Object> attributes = Map.of("trace", "t-1");
        if (flavor != Flavor.MYSQL_80) {
            assertThatThrownBy(() -> client.query("SELECT 1", attributes))
                    .isInstanceOf(UnsupportedOperationException.class);
            return;
        }
        assertThat(rows(client.query("SELECT 1", attributes))).containsExactly("1");
        assertThat(rows(client.prepare("SELECT ?").queryWith(List.of(2), attributes)))
                .containsExactly("2");
        assertThat(rows(client.prepare("SELECT 3").queryWith(List.of(), attributes)))
                .containsExactly("3");
    }

    @Test
    void valuesComeBackAsTheyWereBound() throws Exception {
        client.execute("SET sql_mode = ''");
        client.execute(
                "CREATE TABLE t (a BIGINT UNSIGNED, b DECIMAL(30,5), c DOUBLE, d VARCHAR(9), e BLOB, f DATE, g DATETIME(6), h TIME(6), i INT)");
        List<Value> values = Stream.of(
                        new Value.Int(-1, true),
                        new BigDecimal("-1234567890123456789012345.00001"),
                        0.1,
                        "é😀",
                        new byte[] {0, -1},
                        new DateValue(2023, 0, 15),
                        LocalDateTime.of(9999, 12, 31, 23, 59, 59, 999_999_000),
                        Duration.ofHours(-800).plusNanos(1000),
                        null)
                .map(Value::of)
                .toList();
        client.prepare("INSERT INTO t VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)").execute(values.toArray());
        assertThat(client.query("SELECT * FROM t").toList()).containsExactly(values);
        assertThat(client.prepare("SELECT * FROM t LIMIT ?").query(1).toList()).containsExactly(values);
    }

    @Test
    void rowsAreDecodedByTheColumnsOfTheirExecution() throws Exception {
        client.execute("CREATE TABLE t (a INT)");
        client.execute("INSERT INTO t VALUES (1)");
        client.execute("CREATE PROCEDURE p (OUT o INT) BEGIN SELECT 'x'; SELECT 2, 3; SET o = 4; END");
        Prepared select = client.prepare("SELECT * FROM t");
        client.execute("ALTER TABLE t MODIFY a TEXT, ADD b DOUBLE DEFAULT 2.5");
        assertThat(rows(select.query())).containsExactly("1|2.5");
        var results = new ArrayList<List<String>>();
        try (QueryResult call = client.prepare("CALL p(?)").query(0)) {
            do {
                results.add(rows(call));
            } while (call.nextResult());
        }
        assertThat(results).containsExactly(List.of("x"), List.of("2|3"), List.of("4"), List.of());
    }

    @Test
    void longDataIsSentOnceAndMayBeEmpty() throws Exception {
        Prepared length = client.prepare("SELECT LENGTH(?), ?");
        assertThat(rows(length.query(new ByteArrayInputStream(new byte[100_000]), 1)))
                .containsExactly("100000|1");
        assertThat(rows(length.query(InputStream.nullInputStream(), 2))).containsExactly("0|2");
        assertThatThrownBy(() -> length.query(failingAfter(new byte[100_000]), 3))
                .hasMessage("The disk is gone");
        assertThat(rows(length.query(new StringReader("é"), 4))).containsExactly("2|4");
    }

    private static InputStream failingAfter(byte[] start) throws IOException {
        return new SequenceInputStream(new ByteArrayInputStream(start), new InputStream() {
            @Override
            public int read() throws IOException {
                return read(new byte[1], 0, 1);
            }

            @Override
            public int read(byte[] array, int offset, int length) throws IOException {
                throw new IOException("The disk is gone");
            }
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void cursorsTakeTurns(boolean deprecateEof) throws Exception {
        try (MySqlClient own = connect(options(flavor).capability(Capability.DEPRECATE_EOF, deprecateEof))) {
            own.execute("CREATE TABLE t (n INT PRIMARY KEY)");
            own.execute("INSERT INTO t VALUES (1), (2), (3), (4)");
            String above = "SELECT n FROM t WHERE n > ? ORDER BY n";
            Cursor up = own.openCursor(above, 2, 0);
            Cursor down = own.openCursor("SELECT n FROM t ORDER BY n DESC", 3);
            while (up.next() && down.next())
                assertThat(up.row().getLong(0) + down.row().getLong(0)).isEqualTo(5);
            assertThat(row(own, "SHOW SESSION STATUS LIKE 'Com_stmt_fetch'")).isEqualTo("Com_stmt_fetch|5");
            assertThat(rows(own.openCursor(above, 2, 9))).isEmpty();
            Cursor left = own.openCursor(above, 1, 0);
            left.close();
            assertThatThrownBy(left::next).hasMessage("The cursor is closed");
            assertThat(rows(own.openCursor("SHOW TABLES", 1))).containsExactly("t");
            assertThat(row(own, "SHOW SESSION STATUS LIKE 'Com_stmt_close'")).isEqualTo("Com_stmt_close|5");
        }
    }

    @ParameterizedTest
    @EnumSource(Compression.class)
    void aPipelineOutlastsFullSocketBuffersAndErrors(Compression compression) throws Exception {
        try (MySqlClient own = connect(options(flavor).compression(compression))) {
            Prepared echo = own.prepare("SELECT REPEAT(?, 20)");
            try (Pipeline pipeline = own.pipeline()) {
                for (int i = 0; i < 300; i++)
                    pipeline.add(echo, "x".repeat(i * 20)).add("SELECT nothing").add("SELECT " + i);
                for (int i = 0; i < 300; i++) {
                    assertThat(rows(pipeline.next()).get(0)).hasSize(i * 400);
                    assertThat(errorOf(pipeline::next)).isEqualTo(1054);
                    assertThat(rows(pipeline.next())).containsExactly("" + i);
                }
            }
            own.execute("CREATE TABLE t (n INT PRIMARY KEY)");
            assertThat(own.prepare("INSERT INTO t VALUES (?)").batch(List.of(List.of(1), List.of(1), List.of(2))))
                    .extracting(outcome -> outcome instanceof Outcome.Failure failure
                            ? failure.error().code()
                            : 0)
                    .containsExactly(0, 1062, 0);
        }
    }

    @ParameterizedTest
    @EnumSource(Compression.class)
    void payloadsAroundAFullPacket(Compression compression) throws Exception {
        try (MySqlClient own = connect(options(flavor).compression(compression))) {
            boolean offered = compression == Compression.ZLIB || flavor == Flavor.MYSQL_80;
            assertThat(Compression.of(own.session().capabilities()))
                    .isEqualTo(offered ? compression : Compression.NONE);
            if (compression == Compression.ZSTD && !offered) return;
            for (int size : List.of(Framing.MAX_PACKET - 4, Framing.MAX_PACKET + 1)) {
                QueryResult result = own.query("SELECT REPEAT('a', " + size + ")");
                assertThat(result.next() && result.row().raw(0).remaining() == size && !result.next())
                        .isTrue();
            }
            int overhead = new ComQuery(Bytes.utf8("SELECT LENGTH('') n"))
                    .encode(own.session().capabilities())
                    .length();
            assertThat(row(own, "SELECT LENGTH('" + "a".repeat(Framing.MAX_PACKET - overhead) + "') n"))
                    .isEqualTo("" + (Framing.MAX_PACKET - overhead));
        }
    }

    @Test
    void loadsAllowedFilesAndStreams(@TempDir Path folder) throws Exception {
        String lines = IntStream.range(0, 30_000).mapToObj(n -> n + "\n").collect(Collectors.joining());
        Files.writeString(folder.resolve("large"), lines);
        Files.writeString(folder.resolve("empty"), "");
        String load = "LOAD DATA LOCAL INFILE '" + folder + "/%s' INTO TABLE t";
        client.execute("CREATE TABLE t (n INT)");
        assertThatThrownBy(() -> client.execute(load.formatted("large"))).isInstanceOf(ServerError.class);
        for (Compression compression : List.of(Compression.NONE, Compression.ZLIB)) {
            ClientOptions options = options(flavor)
                    .localFiles(List.of(folder))
                    .compression(compression)
                    .database(client.session().database().orElseThrow());
            try (MySqlClient own = MySqlClient.connect(options)) {
                assertThat(own.execute(load.formatted("empty")).affectedRows()).isZero();
                assertThatThrownBy(() -> own.execute(load.formatted("missing")))
                        .hasMessageContaining("no readable file");
                assertThat(own.pipeline()
                                .add("DO 1")
                                .add(load.formatted("large"))
                                .add("DO 2")
                                .finish())
                        .allMatch(Outcome.Success.class::isInstance);
                assertThat(own.query(load.formatted("any"), new ByteArrayInputStream("7".getBytes(UTF_8)))
                                .ok()
                                .affectedRows())
                        .isOne();
                assertThatThrownBy(() -> own.query(load.formatted("any"), failingAfter(lines.getBytes(UTF_8))))
                        .hasMessageContaining("The disk is gone");
                assertThat(own.isOpen()).isFalse();
            }
        }
        assertThat(row(client, "SELECT COUNT(*) FROM t LOCK IN SHARE MODE")).isEqualTo("60002");
    }

    @Test
    void anUnreadResultBlocksTheNextCommand() throws Exception {
        QueryResult result = client.query("SELECT 1 UNION SELECT 2");
        assertThatThrownBy(client::ping).isInstanceOf(IllegalStateException.class);
        result.close();
        client.ping();
    }

    @Test
    void dumpsTheBinlog() throws Exception {
        client.execute("SET @master_binlog_checksum = @@global.binlog_checksum, @mariadb_slave_capability = 4");
        client.send(new ComRegisterSlave(77, Bytes.EMPTY, Bytes.EMPTY, Bytes.EMPTY, 0, 0, 0))
                .close();
        BinlogStream events = client.dump(new ComBinlogDump(4, ComBinlogDump.NON_BLOCKING, 77, Bytes.EMPTY));
        var types = new ArrayList<Integer>();
        for (PayloadReader event; (event = events.next()) != null; )
            types.add(event.bytes(5).get(4));
        assertThat(types).startsWith(4, 15); // ROTATE, FORMAT_DESCRIPTION
    }

    @Test
    void preparedResultsFollowTheirTableAndCharacterSet() throws Exception {
        client.execute("CREATE TABLE shifting (a INT)");
        client.execute("INSERT INTO shifting VALUES (1)");
        try (Prepared select = client.prepare("SELECT *, _utf8mb4 X'c3a9' AS e FROM shifting")) {
            for (int i = 0; i < 2; i++) assertThat(rows(select.query())).containsExactly("1|é");
            client.execute("ALTER TABLE shifting MODIFY a VARCHAR(5)");
            client.execute("SET character_set_results = latin1");
            try (Pipeline twice = client.pipeline().add(select).add(select)) {
                while (twice.hasNext()) {
                    QueryResult result = twice.next();
                    assertThat(result.columns().get(0).type()).isEqualTo(ColumnType.VAR_STRING);
                    assertThat(rows(result)).containsExactly("1|é");
                }
            }
            client.execute("SET character_set_results = utf8mb4");
            assertThat(rows(select.query())).containsExactly("1|é");
        }
    }
}
