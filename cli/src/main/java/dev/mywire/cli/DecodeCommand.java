package dev.mywire.cli;

import picocli.CommandLine.Command;

@Command(name = "decode")
final class DecodeCommand {}
