package dev.mywire.gateway;

import dev.mywire.transport.internal.TextFiles;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;

/** The folder of an embedded database: H2's file, and a marker that names the format. */
record DataFolder(Path path, boolean isNew) {
    private static final String MARKER = "mywire-format";
    private static final String FORMAT = "1";

    static DataFolder open(Path folder) throws IOException {
        Path path = folder.toAbsolutePath().normalize();
        if (path.toString().contains(";"))
            throw new IOException("The data folder's path cannot hold a semicolon: " + path);
        if (Files.exists(path) && !Files.isDirectory(path)) throw new IOException(path + " is a file, not a folder");
        try {
            Files.createDirectories(path);
        } catch (FileSystemException e) {
            throw new IOException(
                    "Cannot make the data folder " + path + ": "
                            + Objects.requireNonNullElse(e.getReason(), "permission denied"),
                    e);
        }
        Path marker = path.resolve(MARKER);
        if (!Files.exists(marker)) return new DataFolder(path, true);
        String format = TextFiles.read(marker).strip();
        if (!format.equals(FORMAT))
            throw new IOException(
                    "%s holds data of format '%s'; this version reads format %s".formatted(path, format, FORMAT));
        return new DataFolder(path, false);
    }

    /** The database's place in an H2 URL. */
    String location() {
        return "file:" + path.resolve("data");
    }

    void markReady() throws IOException {
        if (!isNew) return;
        try {
            Path written = Files.writeString(path.resolve(MARKER + ".new"), FORMAT + "\n");
            Files.move(written, path.resolve(MARKER), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new IOException("Cannot write in " + path + ": " + e.getMessage(), e);
        }
    }
}
