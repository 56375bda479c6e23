/** Moves logins and responses between a client and its backend. */
@NullMarked
package dev.mywire.proxy.relay;

import org.jspecify.annotations.NullMarked;
