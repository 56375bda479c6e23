/** The command phase: each connection's loop, and the server that holds them. */
@NullMarked
package dev.mywire.server.connection;

import org.jspecify.annotations.NullMarked;
