package dev.mywire.interop.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mywire.protocol.auth.AuthMethod;
import dev.mywire.server.BuiltIn;
import dev.mywire.server.Limits;
import dev.mywire.server.MySqlServer;
import dev.mywire.server.Query;
import dev.mywire.server.QueryHandler;
import dev.mywire.server.Rows;
import dev.mywire.transport.Network;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.LocalTime;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The server and the client on loopback sockets, with an input as all that the peer sends. */
final class Peers {
    private static MySqlServer server;

    private Peers() {}

    /** The account {@code u} has no password, and a PROXY protocol header may come first. */
    static void server(byte[] input) throws IOException {
        if (server == null) server = startServer();
        try (var socket = SocketChannel.open(server.address())) {
            socket.write(ByteBuffer.wrap(input));
            socket.shutdownOutput();
            String answers = new String(Channels.newInputStream(socket).readAllBytes(), ISO_8859_1);
            assertThat(answers).doesNotContain("see the server's log");
        } catch (SocketException reset) {
            assertThat(server.traffic().acceptedConnections()).isPositive();
        }
    }

    private static MySqlServer startServer() throws IOException {
        return MySqlServer.builder()
                .port(0)
                .user("u", "")
                .authMethods(AuthMethod.MYSQL_NATIVE_PASSWORD, AuthMethod.values())
                .proxyProtocol(List.of(Network.parse("127.0.0.1")))
                .limits(Limits.DEFAULT.memoryBytes(32 << 20))
                .start(new QueryHandler() {
                    @Override
                    public dev.mywire.server.Result query(dev.mywire.server.Session session, Query query) {
                        return Rows.columns("length").row(query.sql().length());
                    }

                    /** Without the groups whose statements wait. */
                    @Override
                    public Set<BuiltIn> builtIns() {
                        return EnumSet.of(BuiltIn.TRANSACTIONS, BuiltIn.USE, BuiltIn.WARNINGS);
                    }
                });
    }

    /** The JDBC driver logs in, sets its session up, and runs a query and then a prepared statement. */
    static void client(byte[] input) throws Exception {
        try (var listening =
                ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))) {
            var script = new Thread(() -> play(listening, input));
            script.start();
            String url = "jdbc:mywire://127.0.0.1:" + listening.socket().getLocalPort()
                    + "?sslMode=DISABLED&password=x&allowOldPasswords=true&allowPublicKeyRetrieval=true";
            try (Connection connection = DriverManager.getConnection(url);
                    Statement statement = connection.createStatement();
                    PreparedStatement prepared = connection.prepareStatement("SELECT 1")) {
                readAll(statement.executeQuery("SELECT 1"));
                statement.getWarnings();
                readAll(prepared.executeQuery());
            } catch (SQLException expected) {
                assertThat(expected.getSQLState()).hasSize(5);
            }
            script.join();
        }
    }

    private static void play(ServerSocketChannel listening, byte[] input) {
        try (SocketChannel socket = listening.accept()) {
            socket.write(ByteBuffer.wrap(input));
            socket.shutdownOutput();
            Channels.newInputStream(socket).transferTo(OutputStream.nullOutputStream());
        } catch (IOException reset) {
            // The client has given up.
        }
    }

    private static void readAll(ResultSet rows) throws SQLException {
        while (rows.next()) {
            for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
                rows.getMetaData().getPrecision(i);
                for (Class<?> type : List.of(
                        Object.class,
                        String.class,
                        Long.class,
                        BigDecimal.class,
                        Boolean.class,
                        Float.class,
                        java.sql.Timestamp.class,
                        java.sql.Time.class,
                        LocalTime.class,
                        Instant.class)) {
                    try {
                        rows.getObject(i, type);
                    } catch (SQLDataException expected) {
                        assertThat(expected.getSQLState()).startsWith("22");
                    }
                }
            }
        }
    }
}
