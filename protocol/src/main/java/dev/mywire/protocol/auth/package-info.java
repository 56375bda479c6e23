/** The arithmetic of the authentication methods, for both sides. It keeps no state. */
@NullMarked
package dev.mywire.protocol.auth;

import org.jspecify.annotations.NullMarked;
