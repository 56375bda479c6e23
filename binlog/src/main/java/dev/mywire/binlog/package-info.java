/** Reads binlogs: bytes to events, and events to committed changes. */
@NullMarked
package dev.mywire.binlog;

import org.jspecify.annotations.NullMarked;
