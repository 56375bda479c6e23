package dev.mywire.cli;

import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** Exits with 0 on success, 1 on failure and 2 on a wrong call. A failure is one line on standard error. */
@Command(
        name = "mywire",
        description = "The MySQL wire protocol, in every role.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        subcommands = {
            ServeCommand.class,
            QueryCommand.class,
            BinlogCommand.class,
            BinlogServerCommand.class,
            ProxyCommand.class,
            DecodeCommand.class
        })
public final class Main {
    @Option(names = "--debug", description = "Show stack traces.", scope = ScopeType.INHERIT)
    void debug(boolean on) {
        Console.showStackTraces(on);
    }

    private Main() {}

    public static void main(String[] args) {
        Console.takeOverLogging();
        System.exit(new CommandLine(new Main())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((failure, arguments) -> wrongCall(failure))
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    Console.fail(failure);
                    return CommandLine.ExitCode.SOFTWARE;
                })
                .execute(args));
    }

    private static int wrongCall(ParameterException failure) {
        // What follows an unknown option may be a password.
        String message = failure instanceof CommandLine.UnmatchedArgumentException unmatched
                        && !unmatched.getUnmatched().isEmpty()
                ? "Unknown argument '" + unmatched.getUnmatched().get(0).split("[=:]", 2)[0] + "'"
                : failure.getMessage();
        Console.say("mywire: " + message + " (see '"
                + failure.getCommandLine().getCommandSpec().qualifiedName() + " --help')");
        return CommandLine.ExitCode.USAGE;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "mywire "
                        + Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }
}
