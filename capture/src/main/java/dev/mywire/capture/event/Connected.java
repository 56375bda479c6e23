package dev.mywire.capture.event;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A connection's first event. The ends are {@code HOST:PORT} where the input has addresses. */
public record Connected(long connection, @Nullable Instant time, String client, String server)
        implements CaptureEvent {}
