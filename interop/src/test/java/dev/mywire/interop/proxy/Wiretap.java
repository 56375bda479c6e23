package dev.mywire.interop.proxy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.mywire.protocol.Bytes;
import dev.mywire.transport.Listener;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;

/** Forwards a loopback port to another, and keeps what the connecting side sends. */
final class Wiretap implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ByteArrayOutputStream sent = new ByteArrayOutputStream();
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();

    /** {@code opening} goes to the target ahead of each connection's own bytes. */
    Wiretap(int targetPort, Bytes opening) throws IOException {
        run(() -> {
            while (true) {
                Socket from = listener.accept();
                var to = new Socket(InetAddress.getLoopbackAddress(), targetPort);
                sockets.addAll(List.of(from, to));
                to.getOutputStream().write(opening.toArray());
                run(() -> copy(from, to, sent));
                run(() -> copy(to, from, OutputStream.nullOutputStream()));
            }
        });
    }

    private static void run(Callable<?> task) {
        Listener.defaultThreads().newThread(new FutureTask<>(task)).start();
    }

    private static Void copy(Socket from, Socket to, OutputStream record) throws IOException {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[8192];
            for (int count; (count = from.getInputStream().read(buffer)) >= 0; ) {
                record.write(buffer, 0, count);
                to.getOutputStream().write(buffer, 0, count);
            }
        }
        return null;
    }

    int port() {
        return listener.getLocalPort();
    }

    String sent() {
        return sent.toString(ISO_8859_1);
    }

    /** Stops listening and cuts every connection, as a dying server would. */
    void cut() throws IOException {
        listener.close();
        for (Socket socket : sockets) socket.close();
    }

    @Override
    public void close() throws IOException {
        cut();
    }
}
