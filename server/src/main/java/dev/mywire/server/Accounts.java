package dev.mywire.server;

import java.net.SocketAddress;
import java.util.Optional;

/** Finds accounts, from many threads at once. */
@FunctionalInterface
public interface Accounts {
    /** The account that this user has when coming from this address. A failure denies the login. */
    Optional<Account> find(String user, SocketAddress client) throws Exception;
}
