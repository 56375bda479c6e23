/** What every kind of engine shares: connections, the running statement, and streamed rows. */
@NullMarked
package dev.mywire.gateway.engine;

import org.jspecify.annotations.NullMarked;
