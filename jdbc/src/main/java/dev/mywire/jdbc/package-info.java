/** The driver, its data source, and the two things that it adds to JDBC. */
@NullMarked
package dev.mywire.jdbc;

import org.jspecify.annotations.NullMarked;
