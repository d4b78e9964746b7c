package idn.lgr;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Locale;

/** Finds and loads the native library. */
final class Library {
    private static final String PROPERTY = "idn.lgr.library";

    private static volatile boolean isLoaded;

    private Library() {}

    /** Prints where in the jar this platform's library goes. The build script asks for that. */
    public static void main(String[] arguments) {
        System.out.print(platform() + "/" + System.mapLibraryName("lgr_jvm"));
    }

    /** No static initializer does this, so that every attempt gives the cause of a failure. */
    static void load() {
        if (!isLoaded) {
            loadOnce();
        }
    }

    private static synchronized void loadOnce() {
        if (isLoaded) {
            return;
        }
        String own = System.getProperty(PROPERTY);
        if (own == null) {
            loadFromJar();
        } else {
            System.load(Paths.get(own).toAbsolutePath().toString());
        }
        isLoaded = true;
    }

    private static void loadFromJar() {
        String name = System.mapLibraryName("lgr_jvm");
        String advice = "; the system property " + PROPERTY + " can give the path of " + name;
        String resource = "native/" + platform() + "/" + name;
        try (InputStream packed = Library.class.getResourceAsStream(resource)) {
            if (packed == null) {
                throw new UnsatisfiedLinkError(
                        "this jar has no native library for " + platform()
                                + "; build it there with bindings/jvm/build" + advice);
            }
            loadCopy(packed, name);
        } catch (IOException cause) {
            String message = "cannot load the native library from the temporary folder: ";
            throw (Error) new UnsatisfiedLinkError(message + cause + advice).initCause(cause);
        }
    }

    private static void loadCopy(InputStream packed, String name) throws IOException {
        Path file = Files.createTempFile("", name).toAbsolutePath();
        try {
            // Files.copy would replace the file, which only its owner can write, with a new one.
            try (OutputStream copy = Files.newOutputStream(file)) {
                byte[] buffer = new byte[1 << 16];
                for (int length; (length = packed.read(buffer)) >= 0; ) {
                    copy.write(buffer, 0, length);
                }
            }
            System.load(file.toString());
        } catch (UnsatisfiedLinkError cause) {
            throw new IOException(cause.getMessage(), cause);
        } finally {
            // Windows keeps a library's file while it is loaded.
            if (!file.toFile().delete()) {
                file.toFile().deleteOnExit();
            }
        }
    }

    private static String platform() {
        String system = System.getProperty("os.name").toLowerCase(Locale.ROOT).split(" ")[0];
        String processor = System.getProperty("os.arch").toLowerCase(Locale.ROOT);
        return (system.equals("mac") ? "macos" : system)
                + "-"
                + processor.replace("amd64", "x86_64").replace("arm64", "aarch64");
    }
}
