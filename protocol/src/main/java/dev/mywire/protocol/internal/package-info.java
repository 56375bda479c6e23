/** Shared by the modules of mywire. It is no API, and may change in any release. */
@NullMarked
package dev.mywire.protocol.internal;

import org.jspecify.annotations.NullMarked;
