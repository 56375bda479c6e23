package dev.mywire.protocol.internal;

import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.NoSuchAlgorithmException;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** A server's RSA pair. It is made when first needed, since that takes longer than the rest of a start. */
public final class RsaKeys {
    private static final int BITS = 2048;

    private final ReentrantLock lock = new ReentrantLock();
    private @Nullable KeyPair keys;

    public RsaKeys(@Nullable KeyPair given) {
        keys = given;
    }

    public KeyPair get() {
        lock.lock();
        try {
            if (keys == null) {
                KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
                generator.initialize(BITS);
                keys = generator.generateKeyPair();
            }
            return keys;
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("This JDK lacks RSA", e);
        } finally {
            lock.unlock();
        }
    }
}
