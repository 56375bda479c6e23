/** Frames to the ordered bytes of each TCP connection. */
@NullMarked
package dev.mywire.capture.tcp;

import org.jspecify.annotations.NullMarked;
