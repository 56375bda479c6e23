/** information_schema: its rows from a catalog, and SQL over them through H2. */
@NullMarked
package dev.mywire.server.schema;

import org.jspecify.annotations.NullMarked;
