/** Capture files to frames. */
@NullMarked
package dev.mywire.capture.file;

import org.jspecify.annotations.NullMarked;
