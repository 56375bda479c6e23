package dev.mywire.protocol;

import static dev.mywire.protocol.Packets.V41;
import static dev.mywire.protocol.Packets.column;
import static dev.mywire.protocol.Packets.payloads;
import static dev.mywire.protocol.Packets.roundTrip;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mywire.protocol.message.BareCommand;
import dev.mywire.protocol.message.ColumnCount;
import dev.mywire.protocol.message.ColumnDefinition;
import dev.mywire.protocol.message.ComCreateDb;
import dev.mywire.protocol.message.ComDropDb;
import dev.mywire.protocol.message.ComInitDb;
import dev.mywire.protocol.message.ComQuery;
import dev.mywire.protocol.message.ComStmtClose;
import dev.mywire.protocol.message.ComStmtExecute;
import dev.mywire.protocol.message.ComStmtPrepare;
import dev.mywire.protocol.message.ComStmtReset;
import dev.mywire.protocol.message.Command;
import dev.mywire.protocol.message.CommandCode;
import dev.mywire.protocol.message.Eof;
import dev.mywire.protocol.message.Err;
import dev.mywire.protocol.message.LocalInfileRequest;
import dev.mywire.protocol.message.Ok;
import dev.mywire.protocol.message.Parameter;
import dev.mywire.protocol.message.PrepareOk;
import dev.mywire.protocol.state.ResponseTracker;
import dev.mywire.protocol.state.StatementBindings;
import dev.mywire.protocol.value.RowDecoder;
import dev.mywire.protocol.value.RowEncoder;
import dev.mywire.protocol.value.RowFormat;
import dev.mywire.protocol.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Commands and responses, in the bytes that the public descriptions of 4.1 to 5.6 print. */
class PublishedCommandExamplesTest {
    private static final ServerStatus AUTOCOMMIT = ServerStatus.of(StatusFlag.AUTOCOMMIT);
    private static final Eof EOF = new Eof(0, AUTOCOMMIT);
    private static final ColumnCount ONE = new ColumnCount(1, true);

    private static String hex(String text) {
        return Bytes.utf8(text).toHex();
    }

    /** Follows a whole response with the state machine. Each message must write its own bytes back. */
    private static List<Object> response(CommandCode command, String hex) {
        var tracker = new ResponseTracker(V41);
        tracker.expect(command, false);
        var parts = new ArrayList<Object>();
        var columns = new ArrayList<ColumnDefinition>();
        for (Bytes payload : payloads(hex)) {
            Object part =
                    switch (tracker.accept(new PayloadReader(payload))) {
                        case OK -> roundTrip(payload, V41, Ok::read);
                        case ERR -> roundTrip(payload, V41, (in, agreed) -> Err.read(in));
                        case COLUMN_COUNT -> roundTrip(payload, V41, ColumnCount::read);
                        case COLUMN, PARAMETER -> roundTrip(payload, V41, ColumnDefinition::read);
                        case DEFINITIONS_END, END -> roundTrip(payload, V41, Eof::read);
                        case PREPARE_OK -> roundTrip(payload, V41, PrepareOk::read);
                        case ROW -> row(payload, columns, tracker.rowFormat());
                        default -> throw new AssertionError(payload);
                    };
            if (part instanceof ColumnCount) columns.clear();
            if (part instanceof ColumnDefinition column) columns.add(column);
            parts.add(part);
        }
        assertThat(tracker.isComplete()).isTrue();
        return parts;
    }

    private static List<Value> row(Bytes payload, List<ColumnDefinition> columns, RowFormat format) {
        RowDecoder row = new RowDecoder(columns, format, CharacterSet.LATIN1).read(new PayloadReader(payload));
        List<Value> values =
                IntStream.range(0, columns.size()).mapToObj(row::getValue).toList();
        var out = new PayloadWriter();
        values.forEach(new RowEncoder(columns, format).begin(out)::add);
        assertThat(out.toBytes()).isEqualTo(payload);
        return values;
    }

    private static List<Value> cells(Object... values) {
        return Stream.of(values).map(Value::of).toList();
    }

    static Stream<Arguments> commands() {
        return Stream.of(
                Arguments.of("01000000 01", BareCommand.QUIT),
                Arguments.of("05000000 02 74657374", new ComInitDb(Bytes.utf8("test"))),
                Arguments.of("05000000 05 74657374", new ComCreateDb(Bytes.utf8("test"))),
                Arguments.of("05000000 06 74657374", new ComDropDb(Bytes.utf8("test"))),
                Arguments.of("0f000000 03 73686f7720646174616261736573", new ComQuery(Bytes.utf8("show databases"))),
                Arguments.of("0e000000 03 73656c65637420555345522829", new ComQuery(Bytes.utf8("select USER()"))),
                Arguments.of(
                        "21000000 03 73656c65637420404076657273696f6e5f636f6d6d656e74206c696d69742031",
                        new ComQuery(Bytes.utf8("select @@version_comment limit 1"))),
                Arguments.of(
                        "1c000000 16 53454c45435420434f4e434154283f2c203f2920415320636f6c31",
                        new ComStmtPrepare(Bytes.utf8("SELECT CONCAT(?, ?) AS col1"))),
                Arguments.of("05000000 19 01000000", new ComStmtClose(1)),
                Arguments.of("05000000 1a 01000000", new ComStmtReset(1)));
    }

    @ParameterizedTest
    @MethodSource
    void commands(String hex, Command expected) {
        assertThat(roundTrip(hex, V41, Command::read)).isEqualTo(expected);
    }

    @Test
    void execute() {
        var execute =
                (ComStmtExecute) roundTrip("12000000 17 01000000 00 01000000 00 01 0f00 03666f6f", V41, Command::read);
        List<Parameter> parameters = new StatementBindings(1).bind(execute, V41);
        assertThat(parameters)
                .containsExactly(new Parameter(ColumnType.VARCHAR, false, Bytes.EMPTY, Bytes.utf8("foo"), false));
        assertThat(ComStmtExecute.of(1, 0, parameters, true, V41)).isEqualTo(execute);
    }

    @Test
    void okErrAndEof() {
        assertThat(roundTrip("07000002 00 00 00 0200 0000", V41, Ok::read)).isEqualTo(Ok.of(AUTOCOMMIT, 0));
        assertThat(roundTrip("07000001 00 01 00 0200 0000", V41, Ok::read).affectedRows())
                .isEqualTo(1);
        assertThat(roundTrip("05000005 fe 0000 0200", V41, Eof::read)).isEqualTo(EOF);
        assertThat(response(CommandCode.QUERY, "17000001 ff 4804 23 4859303030" + hex("No tables used")))
                .containsExactly(Err.of(ErrorCode.NO_TABLES_USED, "No tables used"));
        String duplicate = "Duplicate entry 'Andre' for key 'PRIMARY'";
        assertThat(response(CommandCode.QUERY, "32000001 ff 2604 23 3233303030" + hex(duplicate)))
                .containsExactly(Err.of(ErrorCode.DUP_ENTRY, duplicate));
    }

    @Test
    void errorWithoutAState() {
        String message = "Table 'redferni.sample' doesn't exist";
        assertThat(Packets.<Err>roundTrip("28000001 ff 7a04" + hex(message), V41, (in, agreed) -> Err.read(in)))
                .isEqualTo(new Err(1146, "", Bytes.utf8(message)));
    }

    @Test
    void oneByteEof() {
        assertThat(roundTrip("01000003 fe", Capabilities.NONE, Eof::read)).isEqualTo(new Eof(0, ServerStatus.NONE));
        assertThat(Eof.read(new PayloadReader(Bytes.fromHex("fe")), V41)).isEqualTo(new Eof(0, ServerStatus.NONE));
    }

    @Test
    void localFileRequests() {
        assertThat(roundTrip("0c000001 fb 2f6574632f706173737764", V41, (in, agreed) -> LocalInfileRequest.read(in))
                        .fileName())
                .isEqualTo(Bytes.utf8("/etc/passwd"));
        assertThat(roundTrip("01000001 fb", V41, (in, agreed) -> LocalInfileRequest.read(in))
                        .fileName())
                .isEqualTo(Bytes.EMPTY);
    }

    @Test
    void textResults() {
        assertThat(response(
                        CommandCode.QUERY,
                        "0100000101 27000002 03646566000000 11" + hex("@@version_comment")
                                + "00 0c 0800 1c000000 fd 0000 1f 0000" + "05000003fe00000200 1d000004 1c"
                                + hex("MySQL Community Server (GPL)") + "05000005fe00000200"))
                .containsExactly(
                        ONE,
                        column("@@version_comment", 8, 28, ColumnType.VAR_STRING, 0, 31),
                        EOF,
                        cells("MySQL Community Server (GPL)"),
                        EOF);
        assertThat(response(
                        CommandCode.QUERY,
                        "0100000101 1c000002 03646566000000 06555345522829 00 0c 0800 4d000000 fd 0100 1f 0000"
                                + "05000003fe00000200 0f000004 0e" + hex("root@localhost") + "05000005fe00000200"))
                .containsExactly(
                        ONE, column("USER()", 8, 77, ColumnType.VAR_STRING, 1, 31), EOF, cells("root@localhost"), EOF);
    }

    @Test
    void columnAndRowOf41() {
        ColumnDefinition column = roundTrip(
                "1e000002 03646566 00 00 00 084461746162617365 00 0c 0800 40000000 fe 0100 1f 0000",
                V41,
                ColumnDefinition::read);
        assertThat(column).isEqualTo(column("Database", 8, 64, ColumnType.STRING, 1, 31));
        assertThat(row(
                        payloads("09000004 06417368 6c6579 0131").get(0),
                        List.of(column, column("n", 63, 1, ColumnType.LONG, 0, 0)),
                        RowFormat.TEXT))
                .isEqualTo(cells("Ashley", 1));
    }

    @Test
    void resultOfATable() {
        String origin = "03646566 056e676d6462 0773747564656e74 0773747564656e74";
        List<Object> parts = response(
                CommandCode.QUERY,
                "0100000102 31000002" + origin + "046e616d65 046e616d65 0c 2100 3c000000 fd 0340 00 0000" + "2f000003"
                        + origin
                        + "03616765 03616765 0c 3f00 0b000000 03 0000 00 0000 05000004fe00002200 09000005 05416e647265 023235 05000006fe00002200");
        var name = (ColumnDefinition) parts.get(1);
        assertThat(List.of(name.schema(), name.table(), name.originalName()))
                .map(Bytes::toUtf8)
                .containsExactly("ngmdb", "student", "name");
        assertThat(name.flags())
                .isEqualTo(ColumnFlags.of(ColumnFlag.NOT_NULL, ColumnFlag.PRIMARY_KEY, ColumnFlag.PART_KEY));
        assertThat(parts)
                .endsWith(
                        cells("Andre", 25),
                        new Eof(0, ServerStatus.of(StatusFlag.AUTOCOMMIT, StatusFlag.NO_INDEX_USED)));
    }

    @Test
    void binaryResult() {
        assertThat(response(
                        CommandCode.STMT_EXECUTE,
                        "0100000101 1a000002 03646566000000 04636f6c31 00 0c 0800 06000000 fd 0000 1f 0000"
                                + "05000003fe00000200 09000004 00 00 06666f6f626172 05000005fe00000200"))
                .containsExactly(ONE, column("col1", 8, 6, ColumnType.VAR_STRING, 0, 31), EOF, cells("foobar"), EOF);
    }

    @Test
    void preparedStatements() {
        String parameter = "03646566000000 013f 00 0c 3f00 00000000 fd 8000 00 0000";
        ColumnDefinition placeholder = column("?", 63, 0, ColumnType.VAR_STRING, 0x80, 0);
        assertThat(
                        response(
                                CommandCode.STMT_PREPARE,
                                "0c000001 00 01000000 0100 0200 00 0000 17000002" + parameter + "17000003" + parameter
                                        + "05000004fe00000200 1a000005 03646566000000 04636f6c31 00 0c 3f00 00000000 fd 8000 1f 0000 05000006fe00000200"))
                .containsExactly(
                        new PrepareOk(1, 1, 2, 0, true),
                        placeholder,
                        placeholder,
                        EOF,
                        column("col1", 63, 0, ColumnType.VAR_STRING, 0x80, 31),
                        EOF);
        assertThat(response(CommandCode.STMT_PREPARE, "0c000001 00 01000000 0000 0000 00 0000"))
                .containsExactly(new PrepareOk(1, 0, 0, 0, true));
    }

    @Test
    void resultsOfAProcedure() {
        String one = "03646566000000 0131 00 0c 3f00 01000000 08 8100 00 0000";
        var more = new Eof(0, ServerStatus.of(StatusFlag.AUTOCOMMIT, StatusFlag.MORE_RESULTS_EXIST));
        ColumnDefinition column = column("1", 63, 1, ColumnType.LONGLONG, 0x81, 0);
        assertThat(response(
                        CommandCode.QUERY,
                        "0100000101 17000002" + one + "05000003fe00000a00 020000040131 05000005fe00000a00"
                                + "0100000601 17000007" + one
                                + "05000008fe00000a00 020000090131 0500000afe00000a00 0700000b 00 01 00 0200 0000"))
                .containsExactly(
                        ONE,
                        column,
                        more,
                        cells(1),
                        more,
                        ONE,
                        column,
                        more,
                        cells(1),
                        more,
                        new Ok(1, 0, AUTOCOMMIT, 0, Bytes.EMPTY, List.of()));
    }

    @ParameterizedTest
    @CsvSource({
        "STRING, 03666f6f, foo",
        "LONGLONG, 0100000000000000, 1",
        "LONG, 01000000, 1",
        "INT24, 01000000, 1",
        "SHORT, 0100, 1",
        "TINY, 01, 1",
        "DOUBLE, 6666666666662440, 10.2",
        "FLOAT, 33332341, 10.2",
        "DATE, 04da070a11, 2010-10-17",
        "DATETIME, 0bda070a11131b1e01000000, 2010-10-17 19:27:30.000001",
        "TIMESTAMP, 0bda070a11131b1e01000000, 2010-10-17 19:27:30.000001",
        "TIME, 0c0178000000131b1e01000000, -2899:27:30.000001"
    })
    void binaryValues(ColumnType type, String hex, String text) {
        assertThat(row(Bytes.fromHex("0000" + hex), List.of(column("c", 8, 30, type, 0, 31)), RowFormat.BINARY))
                .map(Value::text)
                .containsExactly(text);
    }

    @ParameterizedTest
    @CsvSource({
        "250, fa",
        "251, fcfb00",
        "65535, fcffff",
        "65536, fd000001",
        "16777215, fdffffff",
        "16777216, fe0000000100000000",
        "-1, feffffffffffffffff"
    })
    void lengthEncodedIntegers(long value, String hex) {
        assertThat(new PayloadWriter().lenencInt(value).toBytes().toHex()).isEqualTo(hex);
        assertThat(new PayloadReader(Bytes.fromHex(hex)).lenencInt()).isEqualTo(value);
    }

    @Test
    void columnsBefore41() {
        ColumnDefinition wide = roundTrip(
                "0f000002 0174 026964 03 0b0000 01 03 03 0302 00",
                Capabilities.of(Capability.LONG_FLAG),
                ColumnDefinition::read);
        ColumnDefinition narrow =
                roundTrip("0e000002 0174 026964 03 0b0000 01 03 02 03 00", Capabilities.NONE, ColumnDefinition::read);
        assertThat(wide.flags())
                .isEqualTo(ColumnFlags.of(ColumnFlag.NOT_NULL, ColumnFlag.PRIMARY_KEY, ColumnFlag.AUTO_INCREMENT));
        assertThat(List.of(
                        narrow.table(),
                        narrow.name(),
                        narrow.length(),
                        narrow.type(),
                        narrow.flags().bits()))
                .containsExactly(Bytes.utf8("t"), Bytes.utf8("id"), 11L, ColumnType.LONG, 3);
    }
}
