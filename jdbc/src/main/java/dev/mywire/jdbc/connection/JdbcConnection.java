package dev.mywire.jdbc.connection;

import dev.mywire.client.MySqlClient;
import dev.mywire.jdbc.MywireConnection;
import dev.mywire.jdbc.link.JdbcOptions;
import dev.mywire.jdbc.link.Link;
import dev.mywire.jdbc.link.SelfWrapper;
import dev.mywire.jdbc.link.SqlErrors;
import dev.mywire.jdbc.metadata.JdbcMetaData;
import dev.mywire.protocol.value.Value;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.time.Duration;
import java.util.Properties;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * A connection. Calls from several threads take turns; a statement, and a connection with a streaming result, is for
 * one thread at a time.
 */
public final class JdbcConnection extends StatementFactory implements MywireConnection, SelfWrapper {
    private final Properties clientInfo = new Properties();

    private JdbcConnection(Link link) {
        super(link);
    }

    public static Connection open(JdbcOptions options) throws SQLException {
        return new JdbcConnection(Link.open(options));
    }

    @Override
    public MySqlClient client() throws SQLException {
        return link.call(this, client -> {
            link.limitRows(0);
            return client;
        });
    }

    @Override
    public DatabaseMetaData getMetaData() throws SQLException {
        link.requireOpen();
        return new JdbcMetaData(this, link);
    }

    @Override
    public @Nullable String getCatalog() throws SQLException {
        Value name = link.select("DATABASE()");
        return name instanceof Value.Null ? null : name.text();
    }

    @Override
    public void setCatalog(String database) throws SQLException {
        if (database == null) throw SqlErrors.badArgument("The catalog is null");
        link.call(this, client -> {
            client.useDatabase(database);
            return database;
        });
    }

    /** A database is a catalog, and there are no schemas. */
    @Override
    public @Nullable String getSchema() throws SQLException {
        link.requireOpen();
        return null;
    }

    /** JDBC has a driver without schemas ignore this. */
    @Override
    public void setSchema(String schema) throws SQLException {
        link.requireOpen();
    }

    /** The server's warnings belong to statements. */
    @Override
    public @Nullable SQLWarning getWarnings() throws SQLException {
        link.requireOpen();
        return null;
    }

    @Override
    public void clearWarnings() throws SQLException {
        link.requireOpen();
    }

    @Override
    public boolean isValid(int seconds) throws SQLException {
        if (seconds < 0) throw SqlErrors.badArgument("A time-out cannot be negative");
        try {
            return link.call(this, client -> {
                Duration usual = client.readTimeout();
                if (seconds > 0) client.readTimeout(Duration.ofSeconds(seconds));
                client.ping();
                client.readTimeout(usual);
                return true;
            });
        } catch (SQLException e) {
            link.close();
            return false;
        }
    }

    @Override
    public int getNetworkTimeout() throws SQLException {
        return link.resume(client -> (int) client.readTimeout().toMillis());
    }

    @Override
    public void setNetworkTimeout(Executor executor, int milliseconds) throws SQLException {
        if (milliseconds < 0) throw SqlErrors.badArgument("A time-out cannot be negative");
        link.resume(client -> {
            client.readTimeout(Duration.ofMillis(milliseconds));
            return client;
        });
    }

    /** Client info is kept here, and is not sent to the server. */
    @Override
    public void setClientInfo(String name, @Nullable String value) {
        if (value == null) clientInfo.remove(name);
        else clientInfo.setProperty(name, value);
    }

    @Override
    public void setClientInfo(Properties properties) {
        clientInfo.clear();
        clientInfo.putAll(properties);
    }

    @Override
    public @Nullable String getClientInfo(String name) {
        return clientInfo.getProperty(name);
    }

    @Override
    public Properties getClientInfo() {
        return (Properties) clientInfo.clone();
    }

    @Override
    public boolean isClosed() {
        return link.isClosed();
    }

    @Override
    public void abort(Executor executor) throws SQLException {
        if (executor == null) throw SqlErrors.badArgument("The executor is null");
        link.close();
    }

    @Override
    public void close() {
        link.close();
    }
}
