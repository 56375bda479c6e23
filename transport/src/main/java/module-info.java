/** A packet channel over TCP or a Unix socket, and the listener. */
module dev.mywire.transport {
    requires transitive dev.mywire.protocol;
    requires static org.bouncycastle.pkix;
    requires static org.bouncycastle.provider;

    exports dev.mywire.transport;
}
