package dev.mywire.capture.event;

/** How a login or command ended. */
public enum Outcome {
    OK,
    ERROR,
    /** The command is one that servers do not answer. */
    SENT,
    /** The capture lacks the end of the response. */
    INCOMPLETE,
    /** The login went on under TLS. */
    ENCRYPTED
}
