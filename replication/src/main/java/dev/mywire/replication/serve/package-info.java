/** The source's side of a link to a replica. Not exported. */
@NullMarked
package dev.mywire.replication.serve;

import org.jspecify.annotations.NullMarked;
