package ladon.node.setup;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ladon.core.config.Config;
import ladon.core.crypto.Bytes;
import ladon.core.crypto.Crypto;
import ladon.core.crypto.Digest;
import ladon.crypto.Sha256;
import ladon.node.wire.Party;

/** All that is public about a cluster: its {@code cluster.toml}. Ids are places in the lists. */
public record Charter(Digest id, Settings settings, List<Seat> replicas, List<Keys> clients) {
  /** A party's public keys: one for TLS, and those that it signs with. */
  public record Keys(Bytes tls, List<Bytes> signing) {}

  /** A replica. {@code monitor} is where it serves its metrics and health. */
  public record Seat(Address address, Address monitor, Keys keys) {}

  public Charter {
    Map<Object, String> owners = new HashMap<>();
    for (int index = 0; index < replicas.size(); index++) {
      Seat seat = replicas.get(index);
      claim(owners, seat.address(), "address", "replica " + index);
      claim(owners, seat.keys(), settings.config().keysPerReplica(), "replica " + index);
    }
    for (int index = 0; index < clients.size(); index++) {
      claim(owners, clients.get(index), 1, "client " + index);
    }
  }

  private static void claim(Map<Object, String> owners, Keys keys, int count, String owner) {
    if (keys.signing().size() != count) {
      throw new IllegalArgumentException(
          owner + " has " + keys.signing().size() + " keys, where the settings need " + count);
    }
    TlsKeys.requireCanonical(keys.tls(), owner);
    claim(owners, keys.tls(), "tls-key", owner);
    keys.signing().forEach(key -> claim(owners, key, "key", owner));
  }

  private static void claim(Map<Object, String> owners, Object value, String kind, String owner) {
    String earlier = owners.putIfAbsent(value, owner);
    if (earlier != null) {
      throw new IllegalArgumentException(
          "duplicate " + kind + ": " + owner + " has the same as " + earlier);
    }
  }

  public Config config() {
    return settings.config();
  }

  /** The hash of all that replicas must agree on. Addresses, clients and timeouts may change. */
  public Digest fingerprint() {
    return Sha256.HASHER.hash(
        sink -> {
          id.encode(sink);
          for (Option option : Option.values()) {
            if (option.isAgreed()) {
              sink.put(Bytes.wrap((option + "=" + settings.value(option)).getBytes(UTF_8)));
            }
          }
          replicas.forEach(seat -> seat.keys().signing().forEach(sink::put));
        });
  }

  /** Who holds each TLS key. */
  public Map<Bytes, Party> parties() {
    Map<Bytes, Party> parties = new HashMap<>();
    for (int index = 0; index < replicas.size(); index++) {
      parties.put(replicas.get(index).keys().tls(), Party.replica(index));
    }
    for (int index = 0; index < clients.size(); index++) {
      parties.put(clients.get(index).tls(), Party.client(index));
    }
    return parties;
  }

  /** Checks every key, and gives what the replica signs and verifies with. */
  public Crypto crypto(int self, Secrets secrets) {
    Map<Integer, Bytes> clientKeys = new HashMap<>();
    clients.forEach(keys -> clientKeys.put(clientKeys.size(), keys.signing().get(0)));
    try {
      parties().forEach((key, party) -> TlsKeys.requireOnCurve(key, party.toString()));
      return settings
          .scheme()
          .crypto(
              id,
              replicas.stream().map(seat -> seat.keys().signing()).toList(),
              clientKeys,
              self,
              secrets.signing());
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("cluster.toml: " + e.getMessage(), e);
    }
  }
}
