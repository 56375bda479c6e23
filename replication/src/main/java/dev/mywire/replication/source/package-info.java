/** The replica's side of a link to a source. Not exported. */
@NullMarked
package dev.mywire.replication.source;

import org.jspecify.annotations.NullMarked;
