/** Puts any engine on a MySQL port. Start with {@link dev.mywire.server.MySqlServer}. Records are immutable. */
@NullMarked
package dev.mywire.server;

import org.jspecify.annotations.NullMarked;
