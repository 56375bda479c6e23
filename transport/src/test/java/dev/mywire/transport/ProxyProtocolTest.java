package dev.mywire.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.ProtocolException;
import dev.mywire.transport.internal.Addresses;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProxyProtocolTest {
    private static final String SIGNATURE = "0d0a0d0a000d0a515549540a";
    private static final Bytes PAYLOAD = Bytes.fromHex("02000000 6869");

    /** The client's address once its first payload has been read, or the failure. */
    private static String clientAfter(Bytes header, String trusted) throws Exception {
        var result = new CompletableFuture<String>();
        try (var listener = new Listener(List.of(Addresses.parse("0", 0)), 1, Listener.defaultThreads())) {
            listener.trustProxyHeaders(List.of(Network.parse(trusted)));
            listener.start(channel -> {
                try {
                    result.complete(channel.read().rest() + " from " + Addresses.host(channel.remoteAddress()));
                } catch (IOException | ProtocolException e) {
                    result.complete(e.getMessage());
                }
            });
            try (SocketChannel peer = SocketChannel.open(listener.addresses().get(0))) {
                peer.write(ByteBuffer.wrap(header.concat(PAYLOAD).toArray()));
                peer.shutdownOutput();
                return result.get();
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            PROXY TCP4 192.0.2.7 10.0.0.1 4711 3306 | hi from 192.0.2.7
            PROXY TCP6 2001:db8::7 ::1 4711 3306    | hi from 2001:db8:0:0:0:0:0:7
            PROXY UNKNOWN                           | hi from 127.0.0.1
            PROXY TCP4 localhost 10.0.0.1 4711 3306 | Bad PROXY protocol header
            PROXY TCP4 192.0.2.7 10.0.0.1 99999 1   | Bad PROXY protocol header
            PROXY TCP4 192.0.2.7                    | Bad PROXY protocol header
            """)
    void readsVersion1(String line, String expected) throws Exception {
        assertThat(clientAfter(Bytes.utf8(line + "\r\n"), "127.0.0.0/8")).startsWith(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            21 11 000c c0000207 0a000001 1267 0cea            | hi from 192.0.2.7
            21 11 0010 c0000207 0a000001 1267 0cea 04 0001 00 | hi from 192.0.2.7
            21 21 0024 20010db8000000000000000000000007 00000000000000000000000000000001 1267 0cea | hi from 2001:db8:0:0:0:0:0:7
            20 00 0000                                        | hi from 127.0.0.1
            21 11 0004 c0000207                               | Bad PROXY protocol header
            21 11 ffff                                        | Bad PROXY protocol header
            31 11 0000                                        | Bad PROXY protocol header
            """)
    void readsVersion2(String hex, String expected) throws Exception {
        assertThat(clientAfter(Bytes.fromHex(SIGNATURE + hex), "127.0.0.1")).startsWith(expected);
    }

    @Test
    void theHeaderIsOptionalBoundedAndOnlyForListedNetworks() throws Exception {
        assertThat(clientAfter(Bytes.EMPTY, "127.0.0.1")).isEqualTo("hi from 127.0.0.1");
        assertThat(clientAfter(Bytes.utf8("PROXY " + "x".repeat(200)), "127.0.0.1"))
                .endsWith("too long");
        for (String other : List.of("127.0.0.2/31", "::/0"))
            assertThat(clientAfter(Bytes.utf8("PROXY TCP4 192.0.2.7 10.0.0.1 4711 3306\r\n"), other))
                    .doesNotStartWith("hi");
    }

    @ParameterizedTest
    @ValueSource(strings = {"localhost", "10.0.0/8", "10.0.0.256", "10.0.0.0/33", "10.0.0.0/", "::1::2"})
    void aNetworkIsALiteralAddress(String text) {
        assertThatThrownBy(() -> Network.parse(text)).hasMessageContaining("is not an IP address or a network");
    }
}
