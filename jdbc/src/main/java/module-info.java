/** A JDBC 4.3 driver for MySQL and MariaDB, at {@code jdbc:mywire://}. */
module dev.mywire.jdbc {
    requires transitive dev.mywire.client;
    requires transitive java.sql;

    exports dev.mywire.jdbc;

    provides java.sql.Driver with
            dev.mywire.jdbc.MywireDriver;
}
