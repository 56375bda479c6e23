/** A server handler backed by any JDBC engine. */
module dev.mywire.gateway {
    requires transitive dev.mywire.server;

    exports dev.mywire.gateway;

    uses java.sql.Driver;
}
