package ladon.node.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import ladon.node.local.Scratch;

/** A directory's files in memory, by their relative paths. */
final class DataFiles {
  private static final int BLOCK_BYTES = 32 << 10;
  static final int HEADER_BYTES = 7;

  private DataFiles() {}

  static SortedMap<String, byte[]> read(Path directory) throws IOException {
    SortedMap<String, byte[]> files = new TreeMap<>();
    try (Stream<Path> all = Files.walk(directory)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        files.put(directory.relativize(file).toString(), Files.readAllBytes(file));
      }
    }
    return files;
  }

  static SortedMap<String, byte[]> pinned(String archive) throws IOException {
    SortedMap<String, byte[]> files = new TreeMap<>();
    try (ZipInputStream zip = new ZipInputStream(DataFiles.class.getResourceAsStream(archive))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        files.put(entry.getName(), zip.readAllBytes());
      }
    }
    return files;
  }

  /** Leaves just these files in the directory. */
  static void write(Map<String, byte[]> files, Path directory) throws IOException {
    new Scratch(directory).close();
    for (Map.Entry<String, byte[]> entry : files.entrySet()) {
      Path file = directory.resolve(entry.getKey());
      Files.createDirectories(file.getParent());
      Files.write(file, entry.getValue());
      Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    }
  }

  /** The last of the names that have this text in them. */
  static String named(SortedMap<String, byte[]> files, String part) {
    return files.keySet().stream()
        .filter(name -> name.contains(part))
        .reduce((a, b) -> b)
        .orElseThrow();
  }

  /** Where the fragments of an intact write-ahead log or MANIFEST begin. */
  static List<Integer> headers(byte[] log) {
    List<Integer> places = new ArrayList<>();
    ByteBuffer bytes = ByteBuffer.wrap(log).order(ByteOrder.LITTLE_ENDIAN);
    for (int at = 0; at + HEADER_BYTES <= log.length; ) {
      places.add(at);
      at += HEADER_BYTES + bytes.getChar(at + 4);
      int left = BLOCK_BYTES - at % BLOCK_BYTES;
      at += left < HEADER_BYTES ? left : 0;
    }
    return places;
  }
}
