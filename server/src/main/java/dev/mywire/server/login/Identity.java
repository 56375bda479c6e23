package dev.mywire.server.login;

import dev.mywire.protocol.Collation;
import dev.mywire.server.Account;
import java.util.Map;

/** The outcome of a login or CHANGE_USER. {@code database} is empty where the client named none. */
public record Identity(Account account, String database, Collation collation, Map<String, String> attributes) {}
