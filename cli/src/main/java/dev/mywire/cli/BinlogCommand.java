package dev.mywire.cli;

import picocli.CommandLine.Command;

@Command(name = "binlog")
final class BinlogCommand {}
