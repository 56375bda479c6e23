package dev.mywire.capture.event;

/** An error as the server sent it. {@code state} is empty where it sent none. */
public record ServerError(int code, String state, String message) {}
