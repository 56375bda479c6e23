/** Statements: plain, prepared and callable. */
@NullMarked
package dev.mywire.jdbc.statement;

import org.jspecify.annotations.NullMarked;
