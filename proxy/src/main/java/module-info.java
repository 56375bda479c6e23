module dev.mywire.proxy {
    requires transitive dev.mywire.transport;
}
