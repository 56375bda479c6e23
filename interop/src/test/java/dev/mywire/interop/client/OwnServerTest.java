package dev.mywire.interop.client;

import static dev.mywire.interop.client.Clients.errorOf;
import static dev.mywire.interop.client.Clients.row;
import static dev.mywire.interop.client.Clients.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mywire.client.ClientOptions;
import dev.mywire.client.MySqlClient;
import dev.mywire.client.Prepared;
import dev.mywire.protocol.auth.AuthMethod;
import dev.mywire.server.MySqlServer;
import dev.mywire.server.Rows;
import dev.mywire.transport.Tls;
import dev.mywire.transport.internal.Addresses;
import java.io.IOException;
import java.io.StringReader;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The client against our server library, which also shows what it received. */
class OwnServerTest {
    private static MySqlServer start(AuthMethod method) throws IOException {
        return MySqlServer.builder()
                .port(0)
                .user("app", "secret")
                .authMethods(method)
                .tls(Tls.selfSignedContext())
                .start((session, query) -> {
                    if (query.template().equals("WAIT")) Thread.sleep(200_000);
                    return Rows.columns("sql", "trace")
                            .row(query.sql(), query.attributes().get("trace"));
                });
    }

    private static ClientOptions options(MySqlServer server, String options) {
        return ClientOptions.parse("mysql://app:secret@" + Addresses.format(server.address()) + "?" + options);
    }

    @ParameterizedTest
    @CsvSource({
        "CACHING_SHA2_PASSWORD, compressionAlgorithms=zstd",
        "SHA256_PASSWORD, sslMode=DISABLED&allowPublicKeyRetrieval=true",
        "MYSQL_NATIVE_PASSWORD, useCompression=true",
        "MYSQL_CLEAR_PASSWORD, allowCleartextPasswords=true",
        "MYSQL_OLD_PASSWORD, allowOldPasswords=true",
        "MYSQL_OLD_PASSWORD, allowOldPasswords=true&useOldProtocol=true&sslMode=DISABLED"
    })
    void logsInByEveryMethod(AuthMethod method, String options) throws Exception {
        try (MySqlServer server = start(method);
                MySqlClient client = MySqlClient.connect(options(server, options))) {
            assertThat(row(client, "HELLO")).isEqualTo("HELLO|NULL");
            client.changeUser("app", "secret", "");
            client.ping();
            assertThat(errorOf(
                            () -> MySqlClient.connect(options(server, options).password("wrong"))))
                    .isEqualTo(1045);
        }
    }

    @Test
    void attributesLongDataCursorsAndKillsArrive() throws Exception {
        try (MySqlServer server = start(AuthMethod.CACHING_SHA2_PASSWORD);
                MySqlClient client = MySqlClient.connect(options(server, ""))) {
            assertThat(rows(client.query("HELLO", Map.of("trace", 7)))).containsExactly("HELLO|7");
            Prepared echo = client.prepare("ECHO ?");
            assertThat(rows(echo.queryWith(List.of(new StringReader("é")), Map.of("trace", "t"))))
                    .containsExactly("ECHO 'é'|t");
            assertThat(rows(client.openCursor("ECHO ?", 1, 5))).containsExactly("ECHO 5|NULL");
            client.queryTimeout(Duration.ofMillis(100));
            assertThat(errorOf(() -> client.execute("WAIT"))).isEqualTo(3024);
            client.queryTimeout(Duration.ZERO);
            client.reset();
        }
    }
}
