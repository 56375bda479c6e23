/** Files that outlive the process. Not exported. */
@NullMarked
package dev.mywire.replication.store;

import org.jspecify.annotations.NullMarked;
