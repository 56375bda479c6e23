/** Shared by the modules of mywire. It is no API, and may change in any release. */
@NullMarked
package dev.mywire.client.internal;

import org.jspecify.annotations.NullMarked;
