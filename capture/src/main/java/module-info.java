/** Capture files and hex dumps to conversations. */
module dev.mywire.capture {
    requires transitive dev.mywire.binlog;

    exports dev.mywire.capture;
    exports dev.mywire.capture.event;
}
