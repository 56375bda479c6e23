package dev.mywire.server;

/** What a statement yields. The server closes it, whether or not the client took all of it. */
public sealed interface Result permits Done, Rows, Results {}
