/** Answers the statements that drivers and tools send on their own, and routes the rest. */
@NullMarked
package dev.mywire.server.builtin;

import org.jspecify.annotations.NullMarked;
