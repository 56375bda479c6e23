package dev.mywire.client;

import dev.mywire.protocol.message.Ok;

/** How one statement of a batch or a pipeline ended. Immutable. */
public sealed interface Outcome {
    record Success(Ok ok) implements Outcome {}

    record Failure(ServerError error) implements Outcome {}
}
