/**
 * Every message as an immutable value, with its reader and its writer. A reader starts at the payload's first byte. A
 * message copies what it reads, so it outlives its payload and may be shared between threads.
 */
@NullMarked
package dev.mywire.protocol.message;

import org.jspecify.annotations.NullMarked;
