module dev.mywire.replication {
    requires transitive dev.mywire.binlog;
    requires transitive dev.mywire.client;
    requires transitive dev.mywire.server;
}
