/** The state machines that know what may come next, for any role that reads a conversation. */
@NullMarked
package dev.mywire.protocol.state;

import org.jspecify.annotations.NullMarked;
