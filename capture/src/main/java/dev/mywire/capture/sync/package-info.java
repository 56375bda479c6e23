/** Finds where MySQL's packets start in bytes that may begin anywhere. */
@NullMarked
package dev.mywire.capture.sync;

import org.jspecify.annotations.NullMarked;
