/** The arithmetic of the authentication methods, for both sides. */
@NullMarked
package dev.mywire.protocol.auth;

import org.jspecify.annotations.NullMarked;
