package dev.mywire.interop.client;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Relays one connection at a time to a server on loopback, and hangs up after so many of the server's bytes. */
final class CuttingRelay implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final int target;

    CuttingRelay(int target) throws IOException {
        this.target = target;
    }

    int port() {
        return listener.getLocalPort();
    }

    /** Takes the next connection. The result is whether it was cut before its end. */
    Future<Boolean> cutAfter(int bytes) {
        return threads.submit(() -> {
            try (Socket client = listener.accept();
                    var server = new Socket(InetAddress.getLoopbackAddress(), target)) {
                client.setTcpNoDelay(true);
                server.setTcpNoDelay(true);
                threads.execute(() -> forward(client, server));
                byte[] buffer = new byte[8192];
                int left = bytes;
                for (int count; (count = server.getInputStream().read(buffer)) >= 0; left -= count) {
                    client.getOutputStream().write(buffer, 0, Math.min(count, left));
                    if (count > left) return true;
                }
                return false;
            }
        });
    }

    private static void forward(Socket client, Socket server) {
        try {
            client.getInputStream().transferTo(server.getOutputStream());
            server.shutdownOutput();
        } catch (IOException cut) {
            // The other direction has closed both sockets.
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdownNow();
    }
}
