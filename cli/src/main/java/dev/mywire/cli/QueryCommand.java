package dev.mywire.cli;

import picocli.CommandLine.Command;

@Command(name = "query")
final class QueryCommand {}
