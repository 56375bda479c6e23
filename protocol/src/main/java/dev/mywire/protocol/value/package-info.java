/**
 * Lossless SQL values, and the text and binary rows that carry them. Values are immutable and outlive the row that they
 * came from.
 */
@NullMarked
package dev.mywire.protocol.value;

import org.jspecify.annotations.NullMarked;
