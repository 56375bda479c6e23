module dev.mywire.binlog {
    requires transitive dev.mywire.protocol;
}
