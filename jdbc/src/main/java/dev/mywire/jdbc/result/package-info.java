/** Result sets: their rows, their types, and the conversions behind the getters. */
@NullMarked
package dev.mywire.jdbc.result;

import org.jspecify.annotations.NullMarked;
