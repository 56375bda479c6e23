package dev.mywire.server;

/**
 * Who may log in. An administrator may shut the server down, set global variables, and list or kill anyone's sessions.
 */
public record Account(String name, Password password, boolean administrator) {}
