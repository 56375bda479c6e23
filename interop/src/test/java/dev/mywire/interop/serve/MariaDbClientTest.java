package dev.mywire.interop.serve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mywire.interop.support.Mywire;
import dev.mywire.interop.support.Programs;
import dev.mywire.protocol.Bytes;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The mariadb command-line client against {@code mywire serve}. */
class MariaDbClientTest {
    @AutoClose
    private static Mywire serve;

    @BeforeAll
    static void start() throws Exception {
        serve = Mywire.listen("serve");
    }

    private static Programs.Output mariadb(String script, String... options) {
        return Programs.run(
                Programs.concat(
                        Programs.mariaDbTool(
                                "mariadb", serve.port(), "-uroot", "--default-character-set=utf8mb4", "test"),
                        List.of(options)),
                Bytes.utf8(script));
    }

    @Test
    void createsWritesAndQueries() {
        String printed = mariadb("""
                CREATE TABLE people (id INT UNSIGNED PRIMARY KEY AUTO_INCREMENT, name VARCHAR(20) NOT NULL);
                INSERT INTO people (name) VALUES ('O\\'Hara'), ("Zoë 😀");
                SELECT id, name, id + 1 FROM people ORDER BY id;
                """).success();
        assertThat(printed).isEqualTo("id\tname\tid + 1\n1\tO'Hara\t2\n2\tZoë 😀\t3\n");
    }
}
