/** Shared by the modules of mywire. It is no API, and may change in any release. */
@NullMarked
package dev.mywire.transport.internal;

import org.jspecify.annotations.NullMarked;
