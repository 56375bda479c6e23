/** Each role beside its fastest peer, interleaved in one run. */
@NullMarked
package dev.mywire.bench;

import org.jspecify.annotations.NullMarked;
