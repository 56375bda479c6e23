module dev.mywire.capture {
    requires transitive dev.mywire.binlog;
}
