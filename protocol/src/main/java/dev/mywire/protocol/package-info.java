/** The protocol's vocabulary: basic encodings, flags, types, character sets and error codes. */
@NullMarked
package dev.mywire.protocol;

import org.jspecify.annotations.NullMarked;
