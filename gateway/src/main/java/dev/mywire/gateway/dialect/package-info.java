/** What differs between engines: spellings, types, errors and catalogs. */
@NullMarked
package dev.mywire.gateway.dialect;

import org.jspecify.annotations.NullMarked;
