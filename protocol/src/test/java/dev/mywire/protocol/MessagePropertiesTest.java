package dev.mywire.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.mywire.protocol.auth.Salts;
import dev.mywire.protocol.message.AuthMoreData;
import dev.mywire.protocol.message.AuthNextFactor;
import dev.mywire.protocol.message.AuthResponse;
import dev.mywire.protocol.message.AuthSwitch;
import dev.mywire.protocol.message.BareCommand;
import dev.mywire.protocol.message.ClientHeader;
import dev.mywire.protocol.message.ColumnCount;
import dev.mywire.protocol.message.ColumnDefinition;
import dev.mywire.protocol.message.ComBinlogDump;
import dev.mywire.protocol.message.ComBinlogDumpGtid;
import dev.mywire.protocol.message.ComChangeUser;
import dev.mywire.protocol.message.ComCreateDb;
import dev.mywire.protocol.message.ComDropDb;
import dev.mywire.protocol.message.ComFieldList;
import dev.mywire.protocol.message.ComInitDb;
import dev.mywire.protocol.message.ComProcessKill;
import dev.mywire.protocol.message.ComQuery;
import dev.mywire.protocol.message.ComRefresh;
import dev.mywire.protocol.message.ComRegisterSlave;
import dev.mywire.protocol.message.ComSetOption;
import dev.mywire.protocol.message.ComShutdown;
import dev.mywire.protocol.message.ComStmtClose;
import dev.mywire.protocol.message.ComStmtExecute;
import dev.mywire.protocol.message.ComStmtFetch;
import dev.mywire.protocol.message.ComStmtPrepare;
import dev.mywire.protocol.message.ComStmtReset;
import dev.mywire.protocol.message.ComStmtSendLongData;
import dev.mywire.protocol.message.ComTableDump;
import dev.mywire.protocol.message.Command;
import dev.mywire.protocol.message.CommandCode;
import dev.mywire.protocol.message.ConnectionAttribute;
import dev.mywire.protocol.message.Err;
import dev.mywire.protocol.message.FieldDefinition;
import dev.mywire.protocol.message.Greeting;
import dev.mywire.protocol.message.Login;
import dev.mywire.protocol.message.Message;
import dev.mywire.protocol.message.Ok;
import dev.mywire.protocol.message.OtherCommand;
import dev.mywire.protocol.message.Parameter;
import dev.mywire.protocol.message.PrepareOk;
import dev.mywire.protocol.message.Progress;
import dev.mywire.protocol.message.SessionChange;
import dev.mywire.protocol.message.Statistics;
import dev.mywire.protocol.state.StatementBindings;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;

/** Every message survives a trip through its bytes, and no bytes raise anything but the protocol's exception. */
@PropertyDefaults(tries = 300)
class MessagePropertiesTest {
    private static final String SEED = "20261220";

    private static Bytes bytes(Random random) {
        byte[] array = new byte[random.nextInt(8) == 0 ? random.nextInt(255) : random.nextInt(12)];
        random.nextBytes(array);
        return Bytes.wrap(array);
    }

    private static Bytes name(Random random) {
        return Bytes.utf8(Long.toString(random.nextLong(), 36));
    }

    private static Capabilities modern(Random random) {
        return new Capabilities(random.nextLong())
                .with(
                        Capability.PROTOCOL_41,
                        Capability.SECURE_CONNECTION,
                        Capability.PLUGIN_AUTH,
                        Capability.CONNECT_WITH_DB,
                        Capability.CONNECT_ATTRS,
                        Capability.QUERY_ATTRIBUTES,
                        Capability.SESSION_TRACK,
                        Capability.ZSTD_COMPRESSION)
                .without(Capability.LONG_PASSWORD);
    }

    private static List<ConnectionAttribute> attributes(Random random) {
        return Stream.generate(() -> new ConnectionAttribute(bytes(random), bytes(random)))
                .limit(random.nextInt(4))
                .toList();
    }

    private static List<Parameter> parameters(Random random, int count) {
        return Stream.generate(() -> Parameter.of(RandomValues.any(random), CharacterSet.UTF8MB4)
                        .named(bytes(random)))
                .limit(count)
                .toList();
    }

    private static <M extends Message> void check(
            M message, Capabilities agreed, BiFunction<PayloadReader, Capabilities, ? extends Message> reader) {
        assertThat(Packets.roundTrip(message.encode(agreed), agreed, reader)).isEqualTo(message);
    }

    @Property(seed = SEED)
    void connectionPhase(@ForAll Random random) {
        Capabilities agreed = modern(random);
        Bytes salt = Salts.generate(new SecureRandom());
        check(
                new Greeting(
                        "8.4.0",
                        random.nextLong(1L << 32),
                        salt,
                        agreed,
                        random.nextInt(256),
                        new ServerStatus(random.nextInt(1 << 16)),
                        "p"),
                agreed,
                (in, unused) -> Greeting.read(in));
        check(
                new Login(
                        new ClientHeader(agreed, random.nextLong(1L << 32), 45),
                        name(random),
                        bytes(random),
                        name(random),
                        "p",
                        attributes(random),
                        7),
                Capabilities.ALL,
                Login::read);
        check(new AuthSwitch("p", bytes(random)), agreed, (in, unused) -> AuthSwitch.read(in));
        check(new AuthMoreData(bytes(random)), agreed, (in, unused) -> AuthMoreData.read(in));
        check(new AuthNextFactor("p", bytes(random)), agreed, (in, unused) -> AuthNextFactor.read(in));
    }

    @Property(seed = SEED)
    void commands(@ForAll Random random) {
        Capabilities agreed = modern(random);
        int id = random.nextInt();
        long unsigned = random.nextLong(1L << 32);
        var commands = new ArrayList<Command>(List.of(BareCommand.values()));
        commands.addAll(List.of(
                new ComQuery(bytes(random), parameters(random, random.nextInt(10))),
                new ComInitDb(bytes(random)),
                new ComCreateDb(bytes(random)),
                new ComDropDb(bytes(random)),
                new ComFieldList(name(random), bytes(random)),
                new ComShutdown(random.nextInt(256)),
                new ComRefresh(Arrays.stream(ComRefresh.Target.values())
                        .filter(target -> random.nextBoolean())
                        .collect(Collectors.toSet())),
                new ComProcessKill(unsigned),
                new ComSetOption(random.nextInt(2)),
                new ComTableDump(name(random), name(random)),
                new ComChangeUser(
                        name(random), bytes(random), name(random), random.nextInt(1 << 16), "p", attributes(random)),
                new ComBinlogDump(unsigned, 1, unsigned, name(random)),
                new ComBinlogDumpGtid(4, unsigned, bytes(random), random.nextLong(), bytes(random)),
                new ComRegisterSlave(unsigned, bytes(random), bytes(random), bytes(random), 3306, 0, unsigned),
                new ComStmtPrepare(bytes(random)),
                new ComStmtSendLongData(id, random.nextInt(1 << 16), bytes(random)),
                new ComStmtFetch(id, unsigned),
                new ComStmtReset(id),
                new ComStmtClose(id),
                new OtherCommand(CommandCode.DAEMON.value(), bytes(random)),
                new OtherCommand(0x77, bytes(random))));
        for (Command command : commands) check(command, agreed, Command::read);
    }

    @Property(seed = SEED)
    void executesWithAttributesAndRememberedTypes(@ForAll Random random) {
        Capabilities agreed = modern(random);
        List<Parameter> sent = parameters(random, 1 + random.nextInt(20));
        var bindings = new StatementBindings(random.nextInt(sent.size() + 1));
        for (boolean withTypes : List.of(true, false)) {
            var execute = (ComStmtExecute) Packets.roundTrip(
                    ComStmtExecute.of(9, 0, sent, withTypes, agreed).encode(agreed), agreed, Command::read);
            assertThat(bindings.bind(execute, agreed)).isEqualTo(sent);
        }
    }

    @Property(seed = SEED)
    void responses(@ForAll Random random) {
        Capabilities agreed =
                modern(random).with(Capability.MARIADB_EXTENDED_METADATA, Capability.OPTIONAL_RESULTSET_METADATA);
        List<SessionChange> changes = Stream.generate(() -> new SessionChange(random.nextInt(9), bytes(random)))
                .limit(random.nextInt(3))
                .toList();
        ServerStatus status =
                new ServerStatus(random.nextInt(1 << 16)).with(StatusFlag.SESSION_STATE_CHANGED, !changes.isEmpty());
        var column = new ColumnDefinition(
                bytes(random),
                bytes(random),
                bytes(random),
                bytes(random),
                bytes(random),
                bytes(random),
                bytes(random),
                random.nextInt(1 << 16),
                random.nextLong(1L << 32),
                ColumnType.of(random.nextInt(0x15)),
                new ColumnFlags(random.nextInt(1 << 16)),
                31);
        check(
                new Ok(
                        random.nextLong(),
                        random.nextLong(1 << 25),
                        status,
                        random.nextInt(1 << 16),
                        bytes(random),
                        changes),
                agreed,
                Ok::read);
        check(new Err(random.nextInt(1 << 16), "HY000", bytes(random)), agreed, (in, unused) -> Err.read(in));
        check(new Progress(1, 2, random.nextInt(100_000), bytes(random)), agreed, (in, unused) -> Progress.read(in));
        check(new ColumnCount(1 + random.nextInt(4096), random.nextBoolean()), agreed, ColumnCount::read);
        check(
                new PrepareOk(
                        random.nextInt(), random.nextInt(1 << 16), random.nextInt(1 << 16), 3, random.nextBoolean()),
                agreed,
                PrepareOk::read);
        check(new FieldDefinition(column, random.nextBoolean() ? null : bytes(random)), agreed, FieldDefinition::read);
        check(new Statistics(bytes(random)), agreed, (in, unused) -> Statistics.read(in));
    }

    @Property(seed = SEED, tries = 3000)
    void damagedPayloadsRaiseOnlyTheProtocolsException(@ForAll Random random) {
        Capabilities agreed = random.nextBoolean() ? modern(random) : new Capabilities(random.nextLong());
        List<Message> intact = List.of(
                new ComQuery(bytes(random), parameters(random, 3)),
                ComStmtExecute.of(1, 0, parameters(random, 3), true, agreed),
                Packets.column("c", 45, 1, ColumnType.LONG, 0, 0),
                new Ok(1, 2, ServerStatus.NONE, 0, bytes(random), List.of(new SessionChange(0, bytes(random)))),
                new Greeting("5", 1, Bytes.wrap(new byte[20]), agreed, 8, ServerStatus.NONE, "p"),
                new AuthResponse(bytes(random)));
        byte[] damaged =
                intact.get(random.nextInt(intact.size())).encode(agreed).toArray();
        for (int i = random.nextInt(4); i > 0 && damaged.length > 0; i--)
            damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
        Bytes payload =
                Bytes.copyOf(damaged, 0, random.nextBoolean() ? damaged.length : random.nextInt(damaged.length + 1));
        List<Consumer<PayloadReader>> readers = List.of(
                Greeting::read,
                Err::read,
                AuthSwitch::read,
                in -> Login.read(in, agreed),
                in -> Ok.read(in, agreed).changes().forEach(SessionChange::values),
                in -> FieldDefinition.read(in, agreed),
                in -> PrepareOk.read(in, agreed),
                in -> {
                    Command command = Command.read(in, agreed);
                    List<Parameter> bound = command instanceof ComStmtExecute execute
                            ? new StatementBindings(3).bind(execute, agreed)
                            : command instanceof ComQuery query ? query.attributes() : List.of();
                    bound.forEach(
                            parameter -> parameter.value(CharacterSet.UTF8MB4).text());
                });
        for (Consumer<PayloadReader> reader : readers) {
            Throwable thrown = catchThrowableOfType(Throwable.class, () -> reader.accept(new PayloadReader(payload)));
            assertThat(thrown)
                    .as(payload.toHex())
                    .matches(failure -> failure == null || failure instanceof ProtocolException);
        }
    }
}
