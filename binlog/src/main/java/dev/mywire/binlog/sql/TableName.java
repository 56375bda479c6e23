package dev.mywire.binlog.sql;

import org.jspecify.annotations.Nullable;

/** A table, or a whole database if {@code table} is null. */
public record TableName(String database, @Nullable String table) {}
