package dev.mywire.cli;

import picocli.CommandLine.Command;

@Command(name = "proxy")
final class ProxyCommand {}
