package dev.mywire.jdbc;

import dev.mywire.client.MySqlClient;
import java.sql.Connection;
import java.sql.SQLException;

/** What {@link Connection#unwrap} gives for this driver's connections. */
public interface MywireConnection extends Connection {
    /**
     * The client underneath, for what JDBC has no call for. Use it only while no other thread uses the connection, and
     * close each of its results before the next JDBC call.
     */
    MySqlClient client() throws SQLException;
}
