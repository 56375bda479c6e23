/** Sessions on an engine that does not speak MySQL's dialect. */
@NullMarked
package dev.mywire.gateway.translated;

import org.jspecify.annotations.NullMarked;
