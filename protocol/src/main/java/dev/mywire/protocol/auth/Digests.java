package dev.mywire.protocol.auth;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.ProtocolException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

final class Digests {
    private Digests() {}

    static Bytes sha1(Bytes data) {
        return digest("SHA-1", data);
    }

    static Bytes sha256(Bytes data) {
        return digest("SHA-256", data);
    }

    private static Bytes digest(String algorithm, Bytes data) {
        try {
            return Bytes.wrap(MessageDigest.getInstance(algorithm).digest(data.toArray()));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("This JDK lacks " + algorithm, e);
        }
    }

    /** XORs the data with the mask, repeated as often as needed. */
    static Bytes xor(Bytes data, Bytes mask) {
        if (mask.isEmpty()) throw new ProtocolException("The salt is empty");
        byte[] result = new byte[data.length()];
        for (int i = 0; i < result.length; i++) result[i] = (byte) (data.get(i) ^ mask.get(i % mask.length()));
        return Bytes.wrap(result);
    }

    static boolean equalInConstantTime(Bytes a, Bytes b) {
        return MessageDigest.isEqual(a.toArray(), b.toArray());
    }
}
