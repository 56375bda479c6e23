/**
 * The arithmetic of the authentication methods, for both sides. It keeps no state, and every array that it returns is
 * the caller's.
 */
@NullMarked
package dev.mywire.protocol.auth;

import org.jspecify.annotations.NullMarked;
