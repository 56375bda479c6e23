/** DatabaseMetaData: what the server can do, and what it holds. */
@NullMarked
package dev.mywire.jdbc.metadata;

import org.jspecify.annotations.NullMarked;
