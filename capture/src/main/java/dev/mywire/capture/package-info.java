/** Reads captured MySQL traffic as conversations. Start at {@link dev.mywire.capture.Captures}. */
@NullMarked
package dev.mywire.capture;

import org.jspecify.annotations.NullMarked;
