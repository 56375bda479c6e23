/** MySQL messages to bytes and back. No socket, thread or clock. */
module dev.mywire.protocol {
    requires static transitive org.jspecify;
    requires static com.github.luben.zstd_jni;

    exports dev.mywire.protocol;
    exports dev.mywire.protocol.auth;
    exports dev.mywire.protocol.frame;
    exports dev.mywire.protocol.message;
    exports dev.mywire.protocol.sql;
    exports dev.mywire.protocol.state;
    exports dev.mywire.protocol.value;
}
