package dev.mywire.capture.event;

import dev.mywire.protocol.value.Value;

/** A named part of a message. */
public record Field(String name, Value value) {
    /** Stands for a password, scramble or salt. */
    public static final Value HIDDEN = new Value.Text("<hidden>");
}
