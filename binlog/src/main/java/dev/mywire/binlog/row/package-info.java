/** Tables as a binlog describes them, and their rows. */
@NullMarked
package dev.mywire.binlog.row;

import org.jspecify.annotations.NullMarked;
