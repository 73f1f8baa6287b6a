package ladon.node.setup;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import ladon.crypto.Scheme;
import ladon.node.wire.Party;

/** Where things are in a cluster's directory. */
public record Home(Path directory) {
  Path charterFile() {
    return directory.resolve("cluster.toml");
  }

  /** The directory that only this party needs. */
  public Path of(Party party) {
    return directory.resolve(party.toString().replace(' ', '-'));
  }

  public Path secretsFile(Party party) {
    return of(party).resolve("secret.key");
  }

  public Charter charter() throws IOException {
    if (!Files.isRegularFile(charterFile())) {
      throw new IllegalArgumentException(
          charterFile() + " does not exist; 'ladon init' makes a cluster");
    }
    return CharterFile.read(charterFile());
  }

  /** Reads a party's secrets, and checks that they are private and that they are its own. */
  public Secrets secrets(Charter charter, Party party) throws IOException {
    int count = party.isClient() ? charter.clients().size() : charter.replicas().size();
    if (party.id() < 0 || party.id() >= count) {
      throw new IllegalArgumentException(
          "there is no " + party + "; the ids are 0 to " + (count - 1));
    }
    Path file = secretsFile(party);
    if (!Files.isRegularFile(file)) {
      throw new IllegalArgumentException(file + " does not exist, and " + party + " needs it");
    }
    if (hasModes()
        && !PosixFilePermissions.toString(Files.getPosixFilePermissions(file)).endsWith("------")) {
      throw new IllegalArgumentException(file + " is open to other users; give it mode 0600");
    }
    Secrets secrets = Secrets.read(file, charter.id());
    Scheme scheme = party.isClient() ? Scheme.ED25519 : charter.settings().scheme();
    Charter.Keys held;
    try {
      held =
          new Charter.Keys(
              secrets.tlsPublicKey(), secrets.signing().stream().map(scheme::publicKey).toList());
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "%s: a signing key is damaged, or is not for %s (%s)"
              .formatted(file, scheme, e.getMessage()),
          e);
    }
    if (!held.equals(
        party.isClient()
            ? charter.clients().get(party.id())
            : charter.replicas().get(party.id()).keys())) {
      throw new IllegalArgumentException(
          file + " does not hold the keys that " + charterFile() + " lists for " + party);
    }
    return secrets;
  }

  boolean hasModes() {
    return directory.getFileSystem().supportedFileAttributeViews().contains("posix");
  }
}
