/** Sessions on MySQL or MariaDB, whose statements pass through as they are. */
@NullMarked
package dev.mywire.gateway.mysql;

import org.jspecify.annotations.NullMarked;
