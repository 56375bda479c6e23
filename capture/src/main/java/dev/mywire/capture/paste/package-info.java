/** Hex dumps and strace output to bytes. */
@NullMarked
package dev.mywire.capture.paste;

import org.jspecify.annotations.NullMarked;
