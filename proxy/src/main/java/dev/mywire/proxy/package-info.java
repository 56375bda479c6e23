/** A MySQL proxy that is invisible until it is given interceptors. Start at {@link dev.mywire.proxy.MySqlProxy}. */
@NullMarked
package dev.mywire.proxy;

import org.jspecify.annotations.NullMarked;
