package dev.mywire.transport.internal;

import java.net.InetSocketAddress;
import java.net.SocketAddress;

/** Socket addresses as people write them. */
public final class Addresses {
    private Addresses() {}

    /**
     * Parses {@code HOST:PORT}, {@code [IPV6]:PORT}, {@code HOST}, or {@code PORT} or {@code :PORT} on 127.0.0.1. A
     * host that cannot be found gives an unresolved address.
     *
     * @throws IllegalArgumentException if the text is none of these
     */
    public static InetSocketAddress parse(String text, int defaultPort) {
        InetSocketAddress written = parseUnresolved(text, defaultPort);
        return new InetSocketAddress(written.getHostString(), written.getPort());
    }

    /** Like {@link #parse}, but looks no name up. */
    public static InetSocketAddress parseUnresolved(String text, int defaultPort) {
        String address = text.strip();
        // The text is not quoted, since a URL may hold a password.
        if (address.contains("@") || address.contains("/"))
            throw new IllegalArgumentException("An address is HOST:PORT, without an account, a scheme or a path");
        int colon = address.lastIndexOf(':');
        boolean onlyPort = address.chars().allMatch(Character::isDigit);
        boolean hasPort =
                colon >= 0 && (address.startsWith("[") ? colon > address.indexOf(']') : colon == address.indexOf(':'));
        String host = onlyPort ? "" : hasPort ? address.substring(0, colon) : address;
        try {
            int port = onlyPort || hasPort ? Integer.parseInt(address.substring(colon + 1)) : defaultPort;
            if (host.startsWith("[") && host.endsWith("]")) host = host.substring(1, host.length() - 1);
            return InetSocketAddress.createUnresolved(host.isEmpty() ? "127.0.0.1" : host, port);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("'" + text + "' is not HOST:PORT with a port from 0 to 65535", e);
        }
    }

    /** {@code HOST:PORT}, or a Unix socket's path. */
    public static String format(SocketAddress address) {
        if (!(address instanceof InetSocketAddress inet)) return address.toString();
        String host = inet.getHostString();
        return (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host) + ":" + inet.getPort();
    }

    /** The host as MySQL names a client: its IP address, or {@code localhost} on a Unix socket. */
    public static String host(SocketAddress address) {
        if (!(address instanceof InetSocketAddress inet)) return "localhost";
        return inet.isUnresolved() ? inet.getHostString() : inet.getAddress().getHostAddress();
    }

    /** Whether only this machine can reach the address. */
    public static boolean isLocal(SocketAddress address) {
        return !(address instanceof InetSocketAddress inet)
                || (!inet.isUnresolved() && inet.getAddress().isLoopbackAddress());
    }
}
