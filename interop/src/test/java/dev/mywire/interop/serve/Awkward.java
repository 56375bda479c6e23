package dev.mywire.interop.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mywire.interop.support.Sql;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/** Values that break careless quoting, conversion and framing. */
final class Awkward {
    static final List<String> TEXTS = List.of(
            "",
            "it's",
            "say \"x\"",
            "back\\slash\\",
            "\\'; DROP TABLE t; -- ",
            "a\nb\r\t\u001a",
            "nul\0nul",
            "Zoë 😀",
            "%_?/*",
            "$$ {fn x}");

    static final int LARGE = 20 * 1024 * 1024;

    private Awkward() {}

    static byte[] everyByte() {
        byte[] all = new byte[256];
        for (int i = 0; i < all.length; i++) all[i] = (byte) i;
        return all;
    }

    static byte[] large() {
        byte[] large = new byte[LARGE];
        for (int i = 0; i < large.length; i += 97) large[i] = (byte) i;
        return large;
    }

    /** Stores each value through a parameter in {@code (id, t, b)}, and reads it back. */
    static void roundTrip(Connection connection, String table, List<String> texts) throws SQLException {
        Sql.execute(
                connection,
                "DROP TABLE IF EXISTS " + table,
                "CREATE TABLE " + table + " (id INT PRIMARY KEY, t LONGTEXT, b LONGBLOB)");
        try (PreparedStatement insert = connection.prepareStatement("INSERT INTO " + table + " VALUES (?, ?, ?)")) {
            for (int id = 0; id < texts.size(); id++) {
                insert.setInt(1, id);
                insert.setString(2, texts.get(id));
                insert.setBytes(3, bytesOf(id, texts));
                insert.addBatch();
            }
            assertThat(insert.executeBatch()).hasSize(texts.size());
        }
        try (PreparedStatement select =
                connection.prepareStatement("SELECT id, t, b FROM " + table + " WHERE id >= ? ORDER BY id")) {
            select.setInt(1, 0);
            ResultSet row = select.executeQuery();
            for (int id = 0; id < texts.size(); id++) {
                assertThat(row.next()).isTrue();
                assertThat(row.getString("t")).isEqualTo(texts.get(id));
                assertThat(row.getBytes("b")).isEqualTo(bytesOf(id, texts));
            }
            assertThat(row.next()).isFalse();
        }
    }

    private static byte[] bytesOf(int id, List<String> texts) {
        return id == 1 ? everyByte() : texts.get(id).getBytes(UTF_8);
    }
}
