/** What the information_schema engine and the gateway share: tokens to parse, and JDBC to rows. */
@NullMarked
package dev.mywire.server.engine;

import org.jspecify.annotations.NullMarked;
