package dev.mywire.capture.event;

import dev.mywire.protocol.Bytes;
import java.time.Instant;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One payload, inflated and joined. A pipelined command comes just before its response.
 *
 * @param name the kind of message, such as {@code ColumnDefinition}
 * @param payload with a zero for each hidden byte
 * @param hidden tells by index which bytes are those of a secret
 */
public record Packet(
        long connection,
        @Nullable Instant time,
        Side sender,
        int sequence,
        String name,
        List<Field> fields,
        Bytes payload,
        IntPredicate hidden)
        implements CaptureEvent {}
