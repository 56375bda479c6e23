package dev.mywire.client;

import static dev.mywire.client.ScriptedServer.OFFERED;
import static dev.mywire.client.ScriptedServer.OK;
import static dev.mywire.client.ScriptedServer.SALT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.Capability;
import dev.mywire.protocol.ColumnFlags;
import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.ServerStatus;
import dev.mywire.protocol.auth.NativePassword;
import dev.mywire.protocol.auth.RsaPassword;
import dev.mywire.protocol.message.AuthMoreData;
import dev.mywire.protocol.message.AuthNextFactor;
import dev.mywire.protocol.message.AuthSwitch;
import dev.mywire.protocol.message.ColumnCount;
import dev.mywire.protocol.message.ColumnDefinition;
import dev.mywire.protocol.message.Err;
import dev.mywire.protocol.message.Greeting;
import dev.mywire.protocol.message.LocalInfileRequest;
import dev.mywire.protocol.message.Message;
import dev.mywire.protocol.message.Ok;
import dev.mywire.protocol.message.SessionChange;
import dev.mywire.protocol.value.Value;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What no real server at hand will do on request. */
class OddServerTest {
    private static final ColumnDefinition COLUMN = new ColumnDefinition(
            Bytes.EMPTY,
            Bytes.EMPTY,
            Bytes.EMPTY,
            Bytes.EMPTY,
            Bytes.utf8("c"),
            Bytes.EMPTY,
            Bytes.EMPTY,
            255,
            10,
            ColumnType.VAR_STRING,
            ColumnFlags.NONE,
            0);

    private static Message raw(String hex) {
        return (out, agreed) -> out.bytes(Bytes.fromHex(hex));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void anErrorInPlaceOfTheGreetingArrivesIntact(int sequence) throws Exception {
        try (var server = new ScriptedServer(it -> {
            it.channel.sequence(sequence);
            it.send(new Err(1040, "", Bytes.utf8("Too many connections")));
        })) {
            ServerError error = catchThrowableOfType(ServerError.class, () -> server.connect(""));
            assertThat(error.code() + " " + error.sqlState() + " " + error.getMessage())
                    .isEqualTo("1040 08004 Too many connections");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "mysql_clear_password, '', allowCleartextPasswords",
        "mysql_clear_password, allowCleartextPasswords=true, without TLS",
        "mysql_old_password, '', allowOldPasswords",
        "sha256_password, '', allowPublicKeyRetrieval",
        "dialog, '', which this client lacks"
    })
    void cannotBeTalkedDown(String plugin, String options, String refusal) throws Exception {
        try (var server = new ScriptedServer(it -> {
            assertThat(it.greet(OFFERED, plugin).authResponse())
                    .isEqualTo(NativePassword.scramble(Bytes.utf8("hunter2"), SALT));
            it.send(new AuthSwitch(plugin, SALT));
            it.expectSilence();
        })) {
            assertThatThrownBy(() -> server.connect(options))
                    .isInstanceOf(IOException.class)
                    .hasMessageContaining(refusal);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "PROTOCOL_41, '', allowOldPasswords",
        "SECURE_CONNECTION, '', allowOldPasswords",
        "SSL, sslMode=REQUIRED, offers no TLS"
    })
    void aGreetingThatOffersTooLittleGetsNoLogin(Capability missing, String options, String refusal) throws Exception {
        try (var server = new ScriptedServer(it -> {
            it.send(new Greeting("8.0.31", 1, SALT, OFFERED.without(missing), 255, ServerStatus.NONE, ""));
            it.expectSilence();
        })) {
            assertThatThrownBy(() -> server.connect(options)).hasMessageContaining(refusal);
        }
    }

    @Test
    void anUnaskedKeyGetsNoPassword() throws Exception {
        Bytes key = RsaPassword.writePublicKey(
                KeyPairGenerator.getInstance("RSA").generateKeyPair().getPublic());
        try (var server = new ScriptedServer(it -> {
            it.greet(OFFERED, "caching_sha2_password");
            it.send(new AuthMoreData(key));
            it.expectSilence();
        })) {
            assertThatThrownBy(() -> server.connect(""))
                    .hasMessageContaining("a step that caching_sha2_password does not have");
        }
    }

    @Test
    void answersASecondFactorWithTheSecondPassword() throws Exception {
        try (var server = new ScriptedServer(it -> {
            it.greet(OFFERED, "mysql_native_password");
            it.send(new AuthNextFactor("mysql_native_password", SALT));
            assertThat(it.channel.read().rest()).isEqualTo(NativePassword.scramble(Bytes.utf8("second"), SALT));
            it.send(OK);
        })) {
            server.connect("password2=second").close();
        }
    }

    @Test
    void aSilentServerTimesOut() throws Exception {
        try (var server = new ScriptedServer(ScriptedServer::expectSilence)) {
            assertThatThrownBy(() -> server.connect("connectTimeout=200")).isInstanceOf(SocketTimeoutException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"secret", "allowed/../secret", "allowed/link", "allowed/missing", "allowed", "allowed-not/file"})
    void getsNoFileOutsideTheList(String name, @TempDir Path folder) throws Exception {
        Path secret = Files.writeString(folder.resolve("secret"), "x");
        Files.createSymbolicLink(
                Files.createDirectory(folder.resolve("allowed")).resolve("link"), secret);
        Files.writeString(Files.createDirectory(folder.resolve("allowed-not")).resolve("file"), "x");
        for (String options :
                List.of("", "allowLoadLocalInfile=true", "allowLoadLocalInfileInPath=" + folder.resolve("allowed"))) {
            try (var server = new ScriptedServer(it -> {
                        it.acceptLoginAndCommand();
                        it.send(new LocalInfileRequest(Bytes.utf8(folder + "/" + name)));
                        assertThat(it.channel.read().remaining()).isZero();
                        it.send(OK);
                        it.readCommand();
                        it.send(OK);
                    });
                    MySqlClient client = server.connect(options)) {
                assertThatThrownBy(() -> client.execute("SELECT 1")).hasMessageContaining("allowLoadLocalInfileInPath");
                client.ping();
            }
        }
    }

    @Test
    void aLongEndOfRowsIsNoRowAndOddSessionChangesAreKept() throws Exception {
        List<SessionChange> changes = List.of(
                new SessionChange(99, Bytes.fromHex("fe")),
                new SessionChange(2, Bytes.utf8("1")),
                SessionChange.of(SessionChange.Kind.SCHEMA, Bytes.utf8("d")));
        try (var server = new ScriptedServer(it -> {
                    it.acceptLoginAndCommand();
                    it.send(
                            new ColumnCount(1, true),
                            COLUMN,
                            raw("01 61"),
                            new Ok(0, 0, ServerStatus.NONE, 0, Bytes.utf8("Read 1 rows in a moment"), changes)
                                    ::writeEnd);
                });
                MySqlClient client = server.connect("")) {
            QueryResult result = client.query("SELECT 'a'");
            assertThat(result.toList()).containsExactly(List.of(Value.of("a")));
            assertThat(result.ok().changes()).isEqualTo(changes);
            assertThat(client.session().database()).contains("d");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"05 61", "01 61 01 62", "", "fe 00"})
    void aMalformedRowKillsTheConnection(String row) throws Exception {
        try (var server = new ScriptedServer(it -> {
                    it.acceptLoginAndCommand();
                    it.send(new ColumnCount(1, true), COLUMN, raw(row), OK::writeEnd);
                });
                MySqlClient client = server.connect("")) {
            QueryResult result = client.query("SELECT 'a'");
            for (int again = 0; again < 2; again++)
                assertThatThrownBy(result::next)
                        .isInstanceOf(IOException.class)
                        .hasMessageContaining("breaks the protocol");
            assertThat(client.isOpen()).isFalse();
        }
    }
}
