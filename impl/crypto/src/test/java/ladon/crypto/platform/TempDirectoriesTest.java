package ladon.crypto.platform;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TempDirectoriesTest {
  @TempDir Path root;

  private Path file(String name, boolean old) throws IOException {
    Path file = root.resolve(name);
    Files.createDirectories(file.getParent());
    Files.createFile(file);
    Path top = root.resolve(Path.of(name).getName(0));
    return old ? Files.setLastModifiedTime(top, FileTime.fromMillis(0)) : top;
  }

  @Test
  void onlyWhatIsAbandonedIsRemoved() throws IOException {
    Path live = TempDirectories.create(root, "live");
    Path precious = file("precious/file", true);
    List<Path> kept =
        List.of(
            live,
            precious.resolve("file"),
            file("blst@1/libblst.so", false),
            file("about-to-be-locked.ladon-lock", false),
            file("libother1.so", true),
            file("linked.ladon-lock", true),
            Files.createSymbolicLink(root.resolve("linked"), precious),
            Files.createSymbolicLink(root.resolve("blst@2"), precious));
    List<Path> abandoned =
        List.of(
            file("dead/librocksdbjni.so", false),
            file("dead.ladon-lock", false),
            file("never-locked.ladon-lock", true),
            file("blst@3/libblst.so", true),
            file("libnetty_tcnative_linux_x86_64123.so", true));
    Files.createSymbolicLink(root.resolve("dead/link"), precious);

    TempDirectories.delete(TempDirectories.create(root, "next"));

    assertThat(kept).allMatch(Files::exists);
    assertThat(abandoned).noneMatch(Files::exists);
    TempDirectories.delete(live);
    assertThat(root.toFile().list()).noneMatch(name -> name.matches("(live|next).*"));
  }
}
