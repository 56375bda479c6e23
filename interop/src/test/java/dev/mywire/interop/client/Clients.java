package dev.mywire.interop.client;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.mywire.client.ClientOptions;
import dev.mywire.client.MySqlClient;
import dev.mywire.client.RowReader;
import dev.mywire.client.ServerError;
import dev.mywire.interop.support.Flavor;
import dev.mywire.interop.support.RealServer;
import dev.mywire.protocol.value.Value;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;

/** Short forms of the client for tests. */
final class Clients {
    private static final AtomicInteger NAMES = new AtomicInteger();

    private Clients() {}

    static ClientOptions options(RealServer server) {
        return ClientOptions.parse(
                "mysql://app:secret@127.0.0.1:" + server.port() + "?allowPublicKeyRetrieval=true&sslMode=DISABLED");
    }

    static ClientOptions options(Flavor flavor) throws Exception {
        return options(RealServer.shared(flavor));
    }

    static String freshName() {
        return "client_" + NAMES.incrementAndGet();
    }

    /** Connected to a database of its own. */
    static MySqlClient connect(ClientOptions options) throws IOException {
        MySqlClient client = MySqlClient.connect(options);
        String database = freshName();
        client.execute("CREATE DATABASE " + database);
        client.useDatabase(database);
        return client;
    }

    static MySqlClient connect(Flavor flavor) throws Exception {
        return connect(options(flavor));
    }

    /** Each row as its cells between bars. */
    static List<String> rows(RowReader result) throws IOException {
        return result.toList().stream()
                .map(row -> row.stream().map(Value::text).collect(Collectors.joining("|")))
                .toList();
    }

    static String row(MySqlClient client, String sql) throws IOException {
        return String.join("\n", rows(client.query(sql)));
    }

    static int errorOf(org.assertj.core.api.ThrowableAssert.ThrowingCallable action) {
        return catchThrowableOfType(ServerError.class, action).code();
    }
}
