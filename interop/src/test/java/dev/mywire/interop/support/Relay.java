package dev.mywire.interop.support;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;

/** A TCP relay on loopback that can cut its links, or let them fall silent. */
public final class Relay implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final Set<Socket> silenced = ConcurrentHashMap.newKeySet();
    private final AtomicInteger cuts = new AtomicInteger();
    private final IntSupplier bytesUntilCut;

    /** Each link is cut once the server has sent as many bytes as the supplier says. */
    public Relay(int serverPort, IntSupplier bytesUntilCut) throws IOException {
        this.bytesUntilCut = bytesUntilCut;
        background(() -> accept(serverPort));
    }

    public int port() {
        return listener.getLocalPort();
    }

    public int cuts() {
        return cuts.get();
    }

    /** The open links stay open, and carry nothing more. */
    public void silence() {
        silenced.addAll(sockets);
    }

    private void accept(int serverPort) {
        try {
            while (true) link(listener.accept(), serverPort);

        } catch (IOException closed) {
            // The relay is over.
        }
    }

    private void link(Socket client, int serverPort) throws IOException {
        try {
            var server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
            sockets.addAll(List.of(client, server));
            int limit = bytesUntilCut.getAsInt();
            background(() -> copy(client, server, Integer.MAX_VALUE));
            background(() -> copy(server, client, limit));
        } catch (SocketException serverIsDown) {
            client.close();
        }
    }

    private void copy(Socket from, Socket to, int limit) {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[8192];
            for (int left = limit; left > 0; ) {
                int count = from.getInputStream().read(buffer, 0, Math.min(left, buffer.length));
                if (count < 0) return;
                if (!silenced.contains(from)) to.getOutputStream().write(buffer, 0, count);
                left -= count;
            }
            cuts.incrementAndGet();
        } catch (IOException gone) {
            // The other direction has closed the link.
        }
    }

    private static void background(Runnable work) {
        var thread = new Thread(work, "relay");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : sockets) socket.close();
    }
}
