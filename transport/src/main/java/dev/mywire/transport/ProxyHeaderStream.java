package dev.mywire.transport;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.PayloadWriter;
import dev.mywire.protocol.ProtocolException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes a PROXY protocol header, version 1 or 2, off the start of a stream if there is one. It looks at the first read
 * and not before the greeting, so a peer that sends no header, or waits for the greeting first, is not held up. Neither
 * header starts like a login, whose fourth byte is its sequence id 1.
 */
final class ProxyHeaderStream implements ByteStream {
    private static final Bytes TEXT_START = Bytes.utf8("PROX");
    private static final Bytes BINARY_START = Bytes.utf8("\r\n\r\n");
    private static final Bytes BINARY_REST = Bytes.utf8("\0\r\nQUIT\n");
    private static final int MAX_LINE = 107;
    private static final int VERSION_2_LOCAL = 0x20;
    private static final int VERSION_2_PROXY = 0x21;
    private static final int TCP_4 = 0x11;
    private static final int TCP_6 = 0x21;

    private final ByteStream socket;
    private final Consumer<InetSocketAddress> onClient;
    private @Nullable ByteBuffer firstBytes;

    /** @param onClient is told the client's address, if a header names one */
    ProxyHeaderStream(ByteStream socket, Consumer<InetSocketAddress> onClient) {
        this.socket = socket;
        this.onClient = onClient;
    }

    @Override
    public int read(byte[] array, int offset, int length) throws IOException {
        if (firstBytes == null) firstBytes = ByteBuffer.wrap(skipHeader().toArray());
        if (!firstBytes.hasRemaining()) return socket.read(array, offset, length);
        int count = Math.min(length, firstBytes.remaining());
        firstBytes.get(array, offset, count);
        return count;
    }

    /** Returns what it has read that is no header. */
    private Bytes skipHeader() throws IOException {
        Bytes start = readUpTo(TEXT_START.length());
        if (start.equals(TEXT_START)) readText();
        else if (start.equals(BINARY_START)) readBinary();
        else return start;
        return Bytes.EMPTY;
    }

    private void readText() throws IOException {
        Bytes line = TEXT_START;
        while (line.get(line.length() - 1) != '\n') {
            if (line.length() == MAX_LINE) throw malformed("its line is too long");
            line = line.concat(readExactly(1));
        }
        String[] fields = line.toUtf8().strip().split(" ", -1);
        if (!fields[0].equals("PROXY") || fields.length < 2) throw malformed(line.toString());
        if (fields[1].equals("UNKNOWN")) return;
        if (fields.length != 6 || !List.of("TCP4", "TCP6").contains(fields[1])) throw malformed(line.toString());
        try {
            onClient.accept(new InetSocketAddress(Network.literal(fields[2]), Integer.parseInt(fields[4])));
        } catch (UnknownHostException | IllegalArgumentException e) {
            throw malformed(line.toString());
        }
    }

    private void readBinary() throws IOException {
        if (!readExactly(BINARY_REST.length()).equals(BINARY_REST)) throw malformed("its signature is wrong");
        Bytes fixed = readExactly(4);
        int command = fixed.get(0);
        int family = fixed.get(1);
        if (command != VERSION_2_LOCAL && command != VERSION_2_PROXY)
            throw malformed("its version or command is unknown");
        Bytes body = readExactly(bigEndian(fixed, 2));
        if (command == VERSION_2_LOCAL || (family != TCP_4 && family != TCP_6)) return;
        int width = family == TCP_4 ? 4 : 16;
        if (body.length() < 2 * width + 4) throw malformed("its addresses are cut short");
        InetAddress client = InetAddress.getByAddress(body.slice(0, width).toArray());
        onClient.accept(new InetSocketAddress(client, bigEndian(body, 2 * width)));
    }

    private static int bigEndian(Bytes bytes, int at) {
        return bytes.get(at) << 8 | bytes.get(at + 1);
    }

    private Bytes readExactly(int length) throws IOException {
        Bytes bytes = readUpTo(length);
        if (bytes.length() < length) throw malformed("it is cut short");
        return bytes;
    }

    private Bytes readUpTo(int length) throws IOException {
        var bytes = new PayloadWriter();
        byte[] chunk = new byte[Math.min(length, 512)];
        while (bytes.size() < length) {
            int count = socket.read(chunk, 0, Math.min(chunk.length, length - bytes.size()));
            if (count < 0) break;
            bytes.bytes(chunk, 0, count);
        }
        return bytes.toBytes();
    }

    private static ProtocolException malformed(String why) {
        return new ProtocolException(ErrorCode.HANDSHAKE_ERROR, "Bad PROXY protocol header: " + why);
    }

    @Override
    public void write(byte[] array, int offset, int length) throws IOException {
        socket.write(array, offset, length);
    }
}
