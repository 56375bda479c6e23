/** Follows a source's changes, keeps checkpoints, and serves a mirror of its binlogs to replicas. */
@NullMarked
package dev.mywire.replication;

import org.jspecify.annotations.NullMarked;
