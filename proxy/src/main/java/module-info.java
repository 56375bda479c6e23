/** Relays MySQL connections, with interceptors. */
module dev.mywire.proxy {
    requires transitive dev.mywire.transport;
    requires dev.mywire.client;
    requires org.snakeyaml.engine;

    exports dev.mywire.proxy;
}
