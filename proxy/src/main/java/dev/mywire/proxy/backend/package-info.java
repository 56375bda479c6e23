/** Reaching the backends, and knowing which are up. */
@NullMarked
package dev.mywire.proxy.backend;

import org.jspecify.annotations.NullMarked;
