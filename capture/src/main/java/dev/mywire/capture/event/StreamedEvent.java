package dev.mywire.capture.event;

import dev.mywire.binlog.Event;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A binlog event on its way to a replica. The dump command's {@link Exchange} comes before the first. */
public record StreamedEvent(long connection, @Nullable Instant time, Event event) implements CaptureEvent {}
