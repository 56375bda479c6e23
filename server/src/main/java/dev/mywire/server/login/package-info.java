/** The connection phase: greeting, TLS and authentication. */
@NullMarked
package dev.mywire.server.login;

import org.jspecify.annotations.NullMarked;
