package dev.mywire.proxy;

import dev.mywire.protocol.message.Err;
import java.time.Duration;
import java.util.Optional;

/**
 * How a command ended for its client.
 *
 * @param rows how many the client was sent, over all results
 * @param elapsed from the command's arrival until the last of the response had been written
 * @param isComplete false if a connection was lost or cut first
 */
public record Completion(long rows, long affectedRows, Optional<Err> error, Duration elapsed, boolean isComplete) {}
