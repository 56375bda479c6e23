/**
 * The protocol's vocabulary: basic encodings, flags, types, character sets and error codes. In all of this module,
 * records and enums are immutable, and static methods are thread-safe.
 */
@NullMarked
package dev.mywire.protocol;

import org.jspecify.annotations.NullMarked;
