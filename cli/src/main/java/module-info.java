/** The mywire command. It has no API. */
module dev.mywire.cli {
    requires dev.mywire.gateway;
    requires info.picocli;
    requires java.logging;

    opens dev.mywire.cli to
            info.picocli;
}
