/** Flags, output and exit codes. */
@NullMarked
package dev.mywire.cli;

import org.jspecify.annotations.NullMarked;
