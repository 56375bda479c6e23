/** Packet framing and compression: a byte stream to payloads and back, however it is split. */
@NullMarked
package dev.mywire.protocol.frame;

import org.jspecify.annotations.NullMarked;
