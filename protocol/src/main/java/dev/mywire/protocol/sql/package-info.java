/** The SQL lexer, and what is built on tokens alone: splitting, literals and fingerprints. */
@NullMarked
package dev.mywire.protocol.sql;

import org.jspecify.annotations.NullMarked;
