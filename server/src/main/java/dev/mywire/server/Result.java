package dev.mywire.server;

/** What a statement yields. The server closes it, whether or not the client took all of it. Return each one once. */
public sealed interface Result permits Done, Rows, Results {}
