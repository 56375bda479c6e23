/** Blocking packet I/O with TLS, time-outs and limits. */
@NullMarked
package dev.mywire.transport;

import org.jspecify.annotations.NullMarked;
