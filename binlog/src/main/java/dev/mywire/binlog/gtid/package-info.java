/** Global transaction ids and their sets, in MySQL's form and MariaDB's. All are immutable. */
@NullMarked
package dev.mywire.binlog.gtid;

import org.jspecify.annotations.NullMarked;
