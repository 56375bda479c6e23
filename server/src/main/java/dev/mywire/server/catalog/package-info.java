/** How a handler describes its tables, for SHOW, DESCRIBE and information_schema. Records are immutable. */
@NullMarked
package dev.mywire.server.catalog;

import org.jspecify.annotations.NullMarked;
