/** The ordered bytes of a connection to events. */
@NullMarked
package dev.mywire.capture.conversation;

import org.jspecify.annotations.NullMarked;
