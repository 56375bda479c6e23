package dev.mywire.client;

/** How much a client demands of TLS. Only the last two keep out an attacker who can alter traffic. */
public enum SslMode {
    DISABLED,
    /** TLS if the server offers it and the handshake succeeds; never on a Unix socket. */
    PREFERRED,
    /** TLS, with any certificate. */
    REQUIRED,
    /** TLS, with a certificate from a trusted authority. */
    VERIFY_CA,
    /** As {@link #VERIFY_CA}, and the certificate must name the host. */
    VERIFY_IDENTITY
}
