package ladon.crypto;

import com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider;
import java.io.IOException;
import java.nio.file.Path;
import java.security.Provider;
import ladon.crypto.platform.NativeLibraries;
import org.jspecify.annotations.Nullable;

/** Amazon's native crypto provider, which is many times faster than the JDK's. */
final class Corretto {
  private static final String PLACE = "com.amazon.corretto.crypto.provider.tmpdir";

  /** Null where it does not load. */
  static final @Nullable Provider PROVIDER =
      NativeLibraries.prefer("Corretto", Corretto::load)
          ? AmazonCorrettoCryptoProvider.INSTANCE
          : null;

  private Corretto() {}

  private static void load(Path unpackTo) throws IOException {
    boolean ours = System.getProperties().putIfAbsent(PLACE, unpackTo.toString()) == null;
    try {
      Throwable failure = AmazonCorrettoCryptoProvider.INSTANCE.getLoadingError();
      if (failure != null) {
        throw new IOException(failure);
      }
    } finally {
      if (ours) {
        System.clearProperty(PLACE);
      }
    }
  }
}
