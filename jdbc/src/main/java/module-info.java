module dev.mywire.jdbc {
    requires transitive dev.mywire.client;
}
