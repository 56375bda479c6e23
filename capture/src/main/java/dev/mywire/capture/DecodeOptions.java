package dev.mywire.capture;

import dev.mywire.capture.event.Side;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What to decode and how much of it to keep. Start from {@link #defaults()}.
 *
 * @param ports the servers' ports; if empty, MySQL is recognised on any port
 * @param rows how many rows of each result to keep; all are counted
 * @param packets whether each packet is an event
 * @param secrets whether passwords, scrambles and salts are shown
 * @param sender who sent the bytes of a paste that does not show it, or who the traced process is; null to infer it
 * @param phase where such a paste starts; null to infer it
 * @param maxPacket a longer payload is reported and passed over
 * @param maxMemory about how many bytes all connections may hold; beyond it the longest idle is forgotten
 */
public record DecodeOptions(
        Set<Integer> ports,
        int rows,
        boolean packets,
        boolean secrets,
        @Nullable Side sender,
        @Nullable Phase phase,
        int maxPacket,
        long maxMemory) {

    public enum Phase {
        LOGIN,
        COMMAND
    }

    public DecodeOptions {
        ports = Set.copyOf(ports);
        for (int port : ports) {
            if (port < 1 || port > 0xFFFF) throw new IllegalArgumentException("A port is from 1 to 65535, not " + port);
        }
        if (rows < 0) throw new IllegalArgumentException("The number of rows cannot be negative");
        if (maxPacket < 1 || maxMemory < 1) throw new IllegalArgumentException("A size limit must be positive");
    }

    /** Ten rows, payloads of 64 MiB or a tenth of the heap if that is less, and a third of the heap in all. */
    public static DecodeOptions defaults() {
        long heap = Runtime.getRuntime().maxMemory();
        return new DecodeOptions(Set.of(), 10, false, false, null, null, (int) Math.min(64 << 20, heap / 10), heap / 3);
    }

    public DecodeOptions withPorts(Set<Integer> ports) {
        return new DecodeOptions(ports, rows, packets, secrets, sender, phase, maxPacket, maxMemory);
    }

    public DecodeOptions withRows(int rows) {
        return new DecodeOptions(ports, rows, packets, secrets, sender, phase, maxPacket, maxMemory);
    }

    public DecodeOptions withPackets(boolean packets) {
        return new DecodeOptions(ports, rows, packets, secrets, sender, phase, maxPacket, maxMemory);
    }

    public DecodeOptions withSecrets(boolean secrets) {
        return new DecodeOptions(ports, rows, packets, secrets, sender, phase, maxPacket, maxMemory);
    }

    public DecodeOptions withPaste(@Nullable Side sender, @Nullable Phase phase) {
        return new DecodeOptions(ports, rows, packets, secrets, sender, phase, maxPacket, maxMemory);
    }

    public DecodeOptions withLimits(int maxPacket, long maxMemory) {
        return new DecodeOptions(ports, rows, packets, secrets, sender, phase, maxPacket, maxMemory);
    }
}
