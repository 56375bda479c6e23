package dev.mywire.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.Capabilities;
import dev.mywire.protocol.Capability;
import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.ServerStatus;
import dev.mywire.protocol.message.Err;
import dev.mywire.protocol.message.Greeting;
import dev.mywire.protocol.message.Message;
import dev.mywire.transport.Listener;
import dev.mywire.transport.PacketChannel;
import dev.mywire.transport.internal.Addresses;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A stand-in backend that claims every capability, or refuses. */
class GreetingTest {
    private static PayloadReader relayed(Message greeting, ProxyBuilder builder) throws IOException {
        try (var backend = new Listener(List.of(Addresses.parse("0", 0)), 1, Listener.defaultThreads())) {
            backend.start(channel -> {
                try {
                    channel.write(greeting, Capabilities.NONE);
                    channel.flush();
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
            int port = ((InetSocketAddress) backend.addresses().get(0)).getPort();
            try (MySqlProxy proxy = builder.port(0).backend("127.0.0.1", port).start();
                    PacketChannel client = PacketChannel.connect(proxy.address(), Duration.ZERO)) {
                return new PayloadReader(client.read().rest());
            }
        }
    }

    private static Capabilities offeredBy(ProxyBuilder builder) throws IOException {
        Capabilities all = Capabilities.ALL.without(Capability.LONG_PASSWORD);
        var greeting = new Greeting("99.0.0", 7, Bytes.utf8("s".repeat(20)), all, 45, ServerStatus.NONE, "x");
        return Greeting.read(relayed(greeting, builder)).capabilities();
    }

    @Test
    void offersOnlyWhatItCanFollow() throws IOException {
        Capabilities offered = offeredBy(MySqlProxy.builder());
        Capabilities unknown =
                new Capabilities(~Capabilities.of(Capability.values()).bits());
        Capabilities shortcuts =
                Capabilities.of(Capability.MARIADB_CACHE_METADATA, Capability.MARIADB_STMT_BULK_OPERATIONS);
        assertThat(offered.intersect(unknown.with(Capability.SSL, Capability.MARIADB_COM_MULTI)))
                .isEqualTo(Capabilities.NONE);
        assertThat(offered.intersect(shortcuts)).isEqualTo(shortcuts);
        assertThat(offeredBy(MySqlProxy.builder().intercept((request, chain) -> chain.proceed(request)))
                        .intersect(shortcuts))
                .isEqualTo(Capabilities.NONE);
    }

    @Test
    void passesOnAnErrorInPlaceOfTheGreeting() throws IOException {
        var full = new Err(1040, "", Bytes.utf8("Too many connections"));
        assertThat(Err.read(relayed(full, MySqlProxy.builder()))).isEqualTo(full);
    }
}
