package dev.mywire.interop.jdbc;

import dev.mywire.interop.support.Flavor;
import dev.mywire.interop.support.RealServer;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/**
 * A connection of our driver to a fresh database. To run a suite through something that stands in front of the real
 * server, override {@link #port}.
 */
public abstract class DriverFixture {
    private static final AtomicInteger DATABASES = new AtomicInteger();

    protected final String database = "jdbc_" + DATABASES.incrementAndGet();
    protected Connection connection;

    protected abstract Flavor flavor();

    protected int port() throws Exception {
        return RealServer.shared(flavor()).port();
    }

    protected String url(String options) throws Exception {
        return "jdbc:mywire://127.0.0.1:" + port() + "/" + database + "?allowPublicKeyRetrieval=true&" + options;
    }

    protected Connection connect(String options) throws Exception {
        return DriverManager.getConnection(url(options), RealServer.USER, RealServer.PASSWORD);
    }

    @BeforeEach
    protected void open() throws Exception {
        connection = connect("createDatabaseIfNotExist=true&sslMode=DISABLED");
    }

    @AfterEach
    protected void close() throws SQLException {
        connection.close();
    }

    /** A query for the numbers from 1 up to the count, which is at most 100,000, that every server can run. */
    protected static String numbers(int count) {
        String digits =
                "(SELECT 0 d UNION SELECT 1 UNION SELECT 2 UNION SELECT 3 UNION SELECT 4 UNION SELECT 5 UNION SELECT 6 UNION SELECT 7 UNION SELECT 8 UNION SELECT 9)";
        int places = Integer.toString(count - 1).length();
        String sum = IntStream.range(0, places)
                .mapToObj(i -> "t" + i + ".d * 1" + "0".repeat(i))
                .collect(Collectors.joining(" + "));
        String tables =
                IntStream.range(0, places).mapToObj(i -> digits + " t" + i).collect(Collectors.joining(", "));
        return "SELECT 1 + " + sum + " AS n FROM " + tables + " ORDER BY n LIMIT " + count;
    }
}
