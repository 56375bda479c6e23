package dev.mywire.transport.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** Certificates and keys from PEM files. A failure names the file and the cause. */
public final class Pem {
    private Pem() {}

    /** All certificates in the file, in order. */
    public static List<X509Certificate> certificates(Path file) throws IOException {
        var certificates = new ArrayList<X509Certificate>();
        try {
            CertificateFactory factory = CertificateFactory.getInstance("X.509");
            for (byte[] encoded : blocks(file, TextFiles.read(file), "CERTIFICATE")) {
                certificates.add((X509Certificate) factory.generateCertificate(new ByteArrayInputStream(encoded)));
            }
        } catch (CertificateException e) {
            throw new IOException(file + " holds a damaged certificate: " + e.getMessage(), e);
        }
        if (certificates.isEmpty()) throw new IOException(file + " holds no PEM certificate (BEGIN CERTIFICATE)");
        return certificates;
    }

    /** An unencrypted key. PKCS #8 always works; OpenSSL's older RSA and EC forms need Bouncy Castle. */
    public static PrivateKey privateKey(Path file) throws IOException {
        String text = TextFiles.read(file);
        if (text.contains("ENCRYPTED"))
            throw new IOException(file + " is encrypted; decrypt it with: openssl pkey -in " + file);
        for (byte[] encoded : blocks(file, text, "PRIVATE KEY")) return fromPkcs8(file, encoded);
        for (String algorithm : List.of("RSA", "EC")) {
            for (byte[] encoded : blocks(file, text, algorithm + " PRIVATE KEY")) {
                requireBouncyCastle("Reading the " + algorithm + " PRIVATE KEY form of " + file);
                try {
                    return fromPkcs8(file, BouncyCastle.toPkcs8(algorithm, encoded));
                } catch (RuntimeException e) {
                    throw new IOException(file + " holds a damaged private key", e);
                }
            }
        }
        throw new IOException(file + " holds no PEM private key (BEGIN PRIVATE KEY)");
    }

    private static PrivateKey fromPkcs8(Path file, byte[] encoded) throws IOException {
        var failure = new IOException(file + " holds no valid RSA, EC or EdDSA private key");
        for (String algorithm : List.of("RSA", "EC", "EdDSA", "RSASSA-PSS")) {
            try {
                return KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(encoded));
            } catch (GeneralSecurityException e) {
                failure.addSuppressed(e);
            }
        }
        throw failure;
    }

    private static List<byte[]> blocks(Path file, String text, String label) throws IOException {
        String begin = "-----BEGIN " + label + "-----";
        var blocks = new ArrayList<byte[]>();
        for (int start = text.indexOf(begin); start >= 0; start = text.indexOf(begin, start + 1)) {
            int end = text.indexOf("-----END " + label + "-----", start);
            if (end < 0) throw new IOException(file + " is cut short: its " + label + " has no END line");
            try {
                blocks.add(Base64.getMimeDecoder().decode(text.substring(start + begin.length(), end)));
            } catch (IllegalArgumentException e) {
                throw new IOException(file + " holds a " + label + " that is not Base64", e);
            }
        }
        return blocks;
    }

    /** Call it before any use of {@link BouncyCastle}, which cannot load without the jars. */
    public static void requireBouncyCastle(String purpose) throws IOException {
        try {
            Class.forName("org.bouncycastle.cert.X509v3CertificateBuilder", false, Pem.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new IOException(purpose + " needs org.bouncycastle:bcpkix-jdk18on on the class path", e);
        }
    }
}
