/** The connection: its statements, transactions and settings. */
@NullMarked
package dev.mywire.jdbc.connection;

import org.jspecify.annotations.NullMarked;
