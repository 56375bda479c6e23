/**
 * The driver, its data source, and the two things that it adds to JDBC. What an {@code unwrap} gives lives as long as
 * the connection or statement, and is for the thread that uses that.
 */
@NullMarked
package dev.mywire.jdbc;

import org.jspecify.annotations.NullMarked;
