/** The mywire command. It has no API. */
@SuppressWarnings("requires-automatic") // Micrometer has no descriptors.
module dev.mywire.cli {
    requires com.fasterxml.jackson.core;
    requires dev.mywire.capture;
    requires dev.mywire.gateway;
    requires dev.mywire.jdbc;
    requires dev.mywire.proxy;
    requires dev.mywire.replication;
    requires info.picocli;
    requires java.logging;
    requires jdk.httpserver;
    requires micrometer.core;
    requires micrometer.registry.prometheus;

    opens dev.mywire.cli to
            info.picocli;
}
