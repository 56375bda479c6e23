package dev.mywire.bench;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.Capabilities;
import dev.mywire.protocol.Capability;
import dev.mywire.protocol.ColumnFlags;
import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.PayloadWriter;
import dev.mywire.protocol.ServerStatus;
import dev.mywire.protocol.frame.Framing;
import dev.mywire.protocol.message.ColumnCount;
import dev.mywire.protocol.message.ColumnDefinition;
import dev.mywire.protocol.message.Eof;
import dev.mywire.protocol.message.Greeting;
import dev.mywire.protocol.message.Message;
import dev.mywire.protocol.message.Ok;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.List;

/**
 * Answers whatever it reads with the bytes of one result, so it shows what the kernel and the load leave for any server
 * with a thread for each connection. Its figure is its port.
 */
final class FixedServer implements Worker.Task {
    private static final Capabilities AGREED = Capabilities.of(
            Capability.LONG_PASSWORD,
            Capability.CONNECT_WITH_DB,
            Capability.PROTOCOL_41,
            Capability.SECURE_CONNECTION,
            Capability.PLUGIN_AUTH);
    private static final Bytes ONE = Bytes.utf8("1");
    private static final Eof END = new Eof(0, ServerStatus.NONE);
    private static final Message GREETING = new Greeting(
            "8.0.0", 1, Bytes.utf8("s".repeat(20)), AGREED, 45, ServerStatus.NONE, "mysql_native_password");
    private static final Message COLUMN = new ColumnDefinition(
            ColumnDefinition.DEFAULT_CATALOG,
            Bytes.EMPTY,
            Bytes.EMPTY,
            Bytes.EMPTY,
            ONE,
            Bytes.EMPTY,
            Bytes.EMPTY,
            63,
            1,
            ColumnType.LONGLONG,
            ColumnFlags.NONE,
            0);
    private static final Message ROW = (out, agreed) -> out.lenencBytes(ONE);

    private final ServerSocketChannel listener;

    FixedServer(List<String> arguments) throws IOException {
        listener = ServerSocketChannel.open()
                .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(arguments.get(0))));
        new Thread(this::serveNext).start();
    }

    private void serveNext() {
        try (SocketChannel client = listener.accept().setOption(StandardSocketOptions.TCP_NODELAY, true)) {
            new Thread(this::serveNext).start();
            ByteBuffer received = ByteBuffer.allocateDirect(4096);
            client.write(packets(0, GREETING));
            client.read(received);
            client.write(packets(2, Ok.of(ServerStatus.NONE, 0)));
            ByteBuffer result = packets(1, new ColumnCount(1, true), COLUMN, END, ROW, END);
            // Only COM_QUIT is that short.
            while (client.read(received.clear()) > Framing.HEADER + 1) client.write(result.rewind());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static ByteBuffer packets(int firstSequence, Message... messages) {
        PayloadWriter bytes = Packets.of(AGREED, firstSequence, messages);
        return ByteBuffer.allocateDirect(bytes.size())
                .put(bytes.array(), 0, bytes.size())
                .flip();
    }

    @Override
    public Double call() {
        return (double) listener.socket().getLocalPort();
    }
}
