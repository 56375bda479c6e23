/** Every message as an immutable value, with its reader and its writer. A reader starts at the payload's first byte. */
@NullMarked
package dev.mywire.protocol.message;

import org.jspecify.annotations.NullMarked;
