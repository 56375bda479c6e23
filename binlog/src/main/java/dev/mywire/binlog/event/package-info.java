/** What events say. All types are immutable. */
@NullMarked
package dev.mywire.binlog.event;

import org.jspecify.annotations.NullMarked;
