package dev.mywire.proxy;

import dev.mywire.protocol.Bytes;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.Optional;

/** One client's connection, as it is now. Use it on that connection's thread. */
public interface Session {
    /** The id that the client was greeted with. */
    long id();

    /** The name under which the backend accepted the client. */
    String user();

    /** The default database. After dynamic SQL or a multi-statement with USE, the backend is asked. */
    Optional<String> database();

    SocketAddress clientAddress();

    InetSocketAddress backendAddress();

    boolean isInTransaction();

    /** The text in the character set that the client's SQL is read in. */
    Bytes encode(String text);
}
