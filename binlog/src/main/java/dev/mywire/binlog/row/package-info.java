/** Tables as a binlog describes them, and their rows. Records are immutable, and may be kept and shared. */
@NullMarked
package dev.mywire.binlog.row;

import org.jspecify.annotations.NullMarked;
