package dev.mywire.interop.support;

import dev.mywire.protocol.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The real servers. MySQL's binaries come from Maven, and MariaDB's from the system. */
public enum Flavor {
    MYSQL_80("mysql-8.0"),
    MYSQL_57("mysql-5.7"),
    MARIADB("mariadb");

    private final Path home;

    Flavor(String folder) {
        home = Path.of("target", "servers", folder).toAbsolutePath();
    }

    /** The server's command up to its options. */
    synchronized List<String> command() {
        String user = "--user=" + System.getProperty("user.name");
        if (this == MARIADB)
            return List.of(
                    Programs.require("mariadbd", "mariadb-server"),
                    "--no-defaults",
                    user,
                    "--skip-name-resolve",
                    "--innodb-log-file-size=32M");
        Programs.require(
                System.getProperty("os.name").equals("Linux")
                        && System.getProperty("os.arch").equals("amd64"),
                "set of Linux on amd64");
        Path server = home.resolve("bin/mysqld");
        if (!Files.isExecutable(server))
            Programs.run("tar", "xzf", home.resolve("mysql-Linux-amd64.tar.gz").toString(), "-C", home.toString())
                    .success();
        Programs.require(
                !Programs.run("ldd", server.toString()).stdout().contains("not found"), "libaio1 and libnuma1");
        return Programs.concat(
                List.of(server.toString(), "--no-defaults", "--basedir=" + home, user, "--skip-name-resolve"),
                this == MYSQL_80 ? List.of("--loose-mysqlx=OFF", "--innodb-redo-log-capacity=64M") : List.of());
    }

    /** A fresh data folder to copy, made on first use. */
    synchronized Path emptyData() throws IOException {
        Path data = home.resolve("empty");
        if (Files.exists(data)) return data;
        Path partial = Files.createDirectories(home).resolve("partial");
        Programs.deleteTree(partial);
        List<String> install = this == MARIADB
                ? List.of(
                        Programs.require("mariadb-install-db", "mariadb-server"),
                        "--no-defaults",
                        "--user=" + System.getProperty("user.name"),
                        "--auth-root-authentication-method=normal",
                        "--skip-test-db",
                        "--innodb-log-file-size=32M")
                : Programs.concat(command(), List.of("--initialize-insecure"));
        Programs.run(Programs.concat(install, List.of("--datadir=" + partial)), Bytes.EMPTY)
                .success();
        Files.deleteIfExists(partial.resolve("auto.cnf")); // Each copy gets a server UUID of its own.
        return Files.move(partial, data);
    }
}
