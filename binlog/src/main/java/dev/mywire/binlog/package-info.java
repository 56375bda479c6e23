/**
 * Reads binlogs: bytes to events, and events to committed changes. Records are immutable, and may be kept and shared.
 */
@NullMarked
package dev.mywire.binlog;

import org.jspecify.annotations.NullMarked;
