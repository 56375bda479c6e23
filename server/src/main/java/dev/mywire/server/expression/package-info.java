/** The small expression language of SET, SHOW ... WHERE and SELECT without a table. */
@NullMarked
package dev.mywire.server.expression;

import org.jspecify.annotations.NullMarked;
