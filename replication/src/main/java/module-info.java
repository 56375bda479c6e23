/** Follows a source's binlog, and serves it to replicas. */
module dev.mywire.replication {
    requires transitive dev.mywire.binlog;
    requires transitive dev.mywire.client;
    requires transitive dev.mywire.server;

    exports dev.mywire.replication;
}
