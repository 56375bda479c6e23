/** What a logged statement does, as far as following a log needs to know. */
@NullMarked
package dev.mywire.binlog.sql;

import org.jspecify.annotations.NullMarked;
