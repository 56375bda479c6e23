package dev.mywire.interop.fuzz;

import static dev.mywire.interop.fuzz.Target.tolerate;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.Capabilities;
import dev.mywire.protocol.CharacterSet;
import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.auth.CachingSha2Password;
import dev.mywire.protocol.auth.NativePassword;
import dev.mywire.protocol.auth.OldPassword;
import dev.mywire.protocol.auth.RsaPassword;
import dev.mywire.protocol.auth.Salts;
import dev.mywire.protocol.message.AuthMoreData;
import dev.mywire.protocol.message.AuthNextFactor;
import dev.mywire.protocol.message.AuthSwitch;
import dev.mywire.protocol.message.ClientHeader;
import dev.mywire.protocol.message.ColumnDefinition;
import dev.mywire.protocol.message.ComQuery;
import dev.mywire.protocol.message.ComStmtBulkExecute;
import dev.mywire.protocol.message.ComStmtExecute;
import dev.mywire.protocol.message.ComStmtSendLongData;
import dev.mywire.protocol.message.Command;
import dev.mywire.protocol.message.CommandCode;
import dev.mywire.protocol.message.Err;
import dev.mywire.protocol.message.FieldDefinition;
import dev.mywire.protocol.message.Greeting;
import dev.mywire.protocol.message.LocalInfileRequest;
import dev.mywire.protocol.message.Login;
import dev.mywire.protocol.message.Ok;
import dev.mywire.protocol.message.Parameter;
import dev.mywire.protocol.message.Progress;
import dev.mywire.protocol.message.SessionChange;
import dev.mywire.protocol.sql.SqlSyntax;
import dev.mywire.protocol.state.ResponseTracker;
import dev.mywire.protocol.state.StatementBindings;
import dev.mywire.protocol.value.RowDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The messages. An input starts with eight bytes of capabilities. */
final class Messages {
    private static final Bytes SALT = Bytes.utf8("0123456789abcdefghij");
    private static final List<BiFunction<RowDecoder, Integer, ?>> GETTERS = List.of(
            (row, i) -> row.getValue(i).text(),
            RowDecoder::getString,
            RowDecoder::getLong,
            RowDecoder::getDouble,
            RowDecoder::getDecimal,
            RowDecoder::getDateTime,
            RowDecoder::getTime,
            RowDecoder::getBytes);

    private Messages() {}

    static void login(byte[] input) {
        tolerate(() -> {
            var in = new PayloadReader(Bytes.wrap(input));
            var offered = new Capabilities(in.int8());
            List<Function<PayloadReader, ?>> readers = List.of(
                    Greeting::read,
                    ClientHeader::isTlsRequest,
                    AuthSwitch::read,
                    AuthMoreData::read,
                    AuthNextFactor::read,
                    Err::read,
                    payload -> Login.read(payload, offered),
                    payload -> SqlSyntax.ofServer(Greeting.read(payload).serverVersion()),
                    payload -> RsaPassword.encrypt(SALT, SALT, RsaPassword.readPublicKey(payload.rest())),
                    payload -> NativePassword.verify(payload.rest(), SALT, NativePassword.hash(SALT)),
                    payload -> CachingSha2Password.verify(payload.rest(), SALT, CachingSha2Password.hash(SALT)),
                    payload -> OldPassword.scramble(SALT, Salts.of(payload.rest())));
            for (Function<PayloadReader, ?> reader : readers)
                tolerate(() ->
                        assertThat(reader.apply(in.duplicate()).toString()).isNotNull());
        });
    }

    /** After the capabilities come the number of placeholders, and payloads with one byte of length each. */
    static void commands(byte[] input) {
        tolerate(() -> {
            var in = new PayloadReader(Bytes.wrap(input));
            Capabilities agreed = new Capabilities(in.int8());
            var bindings = new StatementBindings(in.int1());
            while (in.hasRemaining()) {
                PayloadReader payload = in.slice(in.int1());
                tolerate(() -> command(Command.read(payload, agreed), bindings, agreed));
            }
        });
    }

    private static void command(Command command, StatementBindings bindings, Capabilities agreed) {
        Command again = Command.read(new PayloadReader(command.encode(agreed)), agreed);
        assertThat(again.encode(agreed)).isEqualTo(command.encode(agreed));
        assertThat(command.toString()).isNotEmpty();
        if (command instanceof ComQuery query) values(query.attributes());
        else if (command instanceof ComStmtSendLongData chunk) bindings.append(chunk);
        else if (command instanceof ComStmtExecute execute) values(bindings.bind(execute, agreed));
        else if (command instanceof ComStmtBulkExecute bulk) bindings.bind(bulk, Messages::values);
    }

    private static void values(List<Parameter> parameters) {
        for (Parameter parameter : parameters)
            assertThat(parameter.value(CharacterSet.UTF8MB4).text()).isNotNull();
    }

    /** After the capabilities come the command's byte, and payloads with one byte of length each. */
    static void results(byte[] input) {
        tolerate(() -> {
            var in = new PayloadReader(Bytes.wrap(input));
            Capabilities agreed = new Capabilities(in.int8());
            var tracker = new ResponseTracker(agreed);
            tracker.expect(CommandCode.of(in.int1()), input.length % 2 == 0);
            var columns = new ArrayList<ColumnDefinition>();
            while (in.hasRemaining()) {
                PayloadReader payload = in.slice(in.int1());
                switch (tracker.accept(payload)) {
                    case OK -> Ok.read(payload, agreed).changes().forEach(SessionChange::values);
                    case END -> Ok.readEnd(payload, agreed);
                    case ERR -> Err.read(payload);
                    case PROGRESS -> Progress.read(payload);
                    case FIELD -> FieldDefinition.read(payload, agreed);
                    case LOCAL_INFILE_REQUEST -> LocalInfileRequest.read(payload);
                    case COLUMN_COUNT -> columns.clear();
                    case COLUMN -> columns.add(ColumnDefinition.read(payload, agreed));
                    case ROW -> cells(new RowDecoder(columns, tracker.rowFormat(), CharacterSet.UTF8MB4).read(payload));
                    default -> {}
                }
            }
        });
    }

    private static void cells(RowDecoder row) {
        IntStream.range(0, row.columnCount()).filter(i -> !row.isNull(i)).forEach(i -> {
            for (var getter : GETTERS)
                tolerate(() -> assertThat(getter.apply(row, i)).isNotNull());
        });
    }
}
