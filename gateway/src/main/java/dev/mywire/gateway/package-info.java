/** Puts a JDBC engine on a MySQL port. Start with {@link dev.mywire.gateway.Gateway}. */
@NullMarked
package dev.mywire.gateway;

import org.jspecify.annotations.NullMarked;
