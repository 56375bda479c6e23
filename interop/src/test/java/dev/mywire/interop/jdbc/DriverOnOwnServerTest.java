package dev.mywire.interop.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.mywire.interop.support.Drivers;
import dev.mywire.interop.support.Flavor;
import dev.mywire.interop.support.Mywire;
import dev.mywire.interop.support.Programs;
import dev.mywire.interop.support.RealServer;
import dev.mywire.interop.support.Sql;
import dev.mywire.protocol.Bytes;
import java.io.ByteArrayInputStream;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The driver against {@code mywire serve}, and behind it. */
class DriverOnOwnServerTest {
    private static Connection connect(Mywire serve) throws SQLException {
        return DriverManager.getConnection("jdbc:mywire://127.0.0.1:" + serve.port() + "/test");
    }

    @Test
    void runsOnTheEmbeddedEngine() throws Exception {
        try (Mywire serve = Mywire.listen("serve");
                Connection connection = connect(serve)) {
            Sql.execute(
                    connection,
                    "CREATE TABLE a_b (id INT PRIMARY KEY AUTO_INCREMENT, name VARCHAR(9) UNIQUE, at DATETIME(6))");
            connection.setAutoCommit(false);
            PreparedStatement insert = connection.prepareStatement(
                    "INSERT INTO a_b (name, at) VALUES (?, ?)", Statement.RETURN_GENERATED_KEYS);
            for (String name : List.of("é\\", "b", "b")) {
                insert.setString(1, name);
                insert.setObject(2, LocalDateTime.of(2024, 1, 2, 3, 4, 5, 6000));
                insert.addBatch();
            }
            assertThat(catchThrowableOfType(BatchUpdateException.class, insert::executeBatch)
                            .getUpdateCounts())
                    .containsExactly(1, 1, Statement.EXECUTE_FAILED);
            assertThat(Sql.rows(insert.getGeneratedKeys())).containsExactly("1", "2");
            connection.commit();
            assertThat(Sql.rows(connection
                            .prepareStatement("SELECT * FROM a_b WHERE id = 1")
                            .executeQuery()))
                    .containsExactly("1|é\\|2024-01-02 03:04:05.000006");
            DatabaseMetaData meta = connection.getMetaData();
            assertThat(Sql.rows(meta.getColumns("test", null, "a\\_%", "%"), "COLUMN_NAME", "TYPE_NAME"))
                    .containsExactly("id|INT", "name|VARCHAR", "at|DATETIME");
            assertThat(Sql.rows(meta.getPrimaryKeys("test", null, "a_b"), "COLUMN_NAME"))
                    .containsExactly("id");
            assertThat(Sql.rows(meta.getImportedKeys("test", null, "a_b"))).isEmpty();
        }
    }

    @Test
    void serveFrontsMySqlWithNoOtherJar() throws Exception {
        String backend = "jdbc:mywire://app:secret@127.0.0.1:"
                + RealServer.shared(Flavor.MYSQL_80).port() + "/test";
        try (Mywire serve = Mywire.listen("serve", "--jdbc", backend);
                Connection connection =
                        Drivers.CONNECTOR_J.connect(serve.port(), "test?allowLoadLocalInfile=true", "root", "");
                Statement statement = connection.createStatement()) {
            Sql.execute(
                    connection,
                    "CREATE TABLE fronted (id SERIAL, f DOUBLE, b TINYINT(1), d DECIMAL(5,2), y YEAR, bits BIT(9), t TIME(3))",
                    "CREATE PROCEDURE fronted_twice () BEGIN SELECT 1; SELECT 2; END");
            statement.executeUpdate(
                    "INSERT INTO fronted VALUES (NULL, 1e15, 2, 1.5, 2024, 257, '-30:00:00.5')",
                    Statement.RETURN_GENERATED_KEYS);
            assertThat(Sql.rows(statement.getGeneratedKeys())).containsExactly("1");
            assertThat(Programs.run(
                                    Programs.mariaDbTool(
                                            "mariadb", serve.port(), "-uroot", "-N", "--binary-as-hex", "test"),
                                    Bytes.utf8("SELECT * FROM fronted; CALL fronted_twice()"))
                            .success())
                    .isEqualTo("1\t1e15\t2\t1.50\t2024\t0x0101\t-30:00:00.500\n1\n2\n");
            statement.execute("SELECT CAST('1x' AS SIGNED)");
            assertThat(statement.getWarnings().getErrorCode()).isEqualTo(1292);
            assertThat(Sql.errorOf(connection, "INSERT INTO fronted (id) VALUES (1)"))
                    .isEqualTo(1062);
            statement
                    .unwrap(com.mysql.cj.jdbc.JdbcStatement.class)
                    .setLocalInfileInputStream(new ByteArrayInputStream("5\n".getBytes(UTF_8)));
            connection.setAutoCommit(false);
            assertThat(statement.executeUpdate("LOAD DATA LOCAL INFILE 'x' INTO TABLE fronted (id)"))
                    .isOne();
            connection.rollback();
            assertThat(Sql.row(connection, "SELECT COUNT(*) FROM fronted")).isEqualTo("1");
        }
    }
}
