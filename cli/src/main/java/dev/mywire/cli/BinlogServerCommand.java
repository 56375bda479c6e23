package dev.mywire.cli;

import picocli.CommandLine.Command;

@Command(name = "binlog-server")
final class BinlogServerCommand {}
