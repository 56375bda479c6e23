/** Lossless SQL values, and the text and binary rows that carry them. */
@NullMarked
package dev.mywire.protocol.value;

import org.jspecify.annotations.NullMarked;
