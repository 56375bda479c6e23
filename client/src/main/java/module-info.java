module dev.mywire.client {
    requires transitive dev.mywire.transport;
}
