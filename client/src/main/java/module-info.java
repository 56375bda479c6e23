/** The client side of a MySQL connection. */
module dev.mywire.client {
    requires transitive dev.mywire.transport;

    exports dev.mywire.client;
}
