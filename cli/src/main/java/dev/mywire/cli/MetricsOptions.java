package dev.mywire.cli;

import java.io.IOException;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that gives a command its metrics and health endpoint. */
final class MetricsOptions {

    @Option(
            names = "--metrics",
            paramLabel = "HOST:PORT",
            converter = AddressConverter.class,
            description = "Serve Prometheus metrics at /metrics and a health check at /health.")
    private @Nullable InetSocketAddress address;

    /** Binds the port, or returns null if the flag was not given. */
    @Nullable
    MetricsEndpoint open() throws IOException {
        return address == null ? null : new MetricsEndpoint(address);
    }
}
