package dev.mywire.replication.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;

/** Keeps two processes from writing the same files. */
public final class FileLocks {
    private FileLocks() {}

    /** Opens the file for reading and writing, making it if need be. The lock lasts until it is closed. */
    public static RandomAccessFile openLocked(Path path, Path guarded) throws IOException {
        var file = new RandomAccessFile(path.toFile(), "rw");
        try {
            if (file.getChannel().tryLock() == null) throw new OverlappingFileLockException();
            return file;
        } catch (OverlappingFileLockException e) {
            file.close();
            throw new IOException(guarded + " is in use by another process", e);
        }
    }
}
