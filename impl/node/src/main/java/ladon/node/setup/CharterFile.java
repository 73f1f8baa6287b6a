package ladon.node.setup;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ladon.core.crypto.Digest;

/** Reads and writes {@code cluster.toml}. */
final class CharterFile {
  private static final Set<String> STRUCTURE = Set.of("format", "cluster", "replica", "client");

  private CharterFile() {}

  static Charter read(Path file) throws IOException {
    Table top = Table.read(file, false);
    Map<Option, Object> given = new EnumMap<>(Option.class);
    for (String key : top.keys()) {
      if (!STRUCTURE.contains(key)) {
        Object value = top.text(key, text -> Option.named(key).parse(text));
        given.put(Option.named(key), value);
      }
    }
    Digest id = top.text("cluster", CharterFile::id);
    List<Charter.Seat> replicas = new ArrayList<>();
    for (Table table : top.tables("replica")) {
      table.allowOnly("address", "monitor", "tls-key", "keys");
      replicas.add(
          new Charter.Seat(
              table.text("address", Address::parse),
              table.text("monitor", Address::parse),
              keys(table)));
    }
    List<Charter.Keys> clients = new ArrayList<>();
    for (Table table : top.tables("client")) {
      table.allowOnly("tls-key", "keys");
      clients.add(keys(table));
    }
    return top.build(
        () -> new Charter(id, new Settings(replicas.size(), given), replicas, clients));
  }

  static Digest id(String text) {
    if (!text.matches("[0-9a-fA-F]{64}")) {
      throw new IllegalArgumentException("the cluster's id must be 64 hexadecimal digits");
    }
    return Digest.of(HexFormat.of().parseHex(text));
  }

  private static Charter.Keys keys(Table table) {
    return new Charter.Keys(table.bytes("tls-key"), table.byteStrings("keys"));
  }

  static String text(Charter charter) {
    StringBuilder out =
        new StringBuilder(
            "# A Ladon cluster. This file holds no secret, and every replica and client needs a copy.\n");
    out.append("format = %d\ncluster = \"%s\"\n".formatted(Table.FORMAT, charter.id()));
    out.append("\n# ---- The same in every copy, and fixed once a replica has run. ----\n");
    options(charter.settings(), true, out);
    out.append("\n# ---- These may differ between copies, and change at any restart. ----\n");
    options(charter.settings(), false, out);
    out.append(
        "\n# ---- Ids count from 0, in this order. A monitor serves /metrics and /health, without TLS. ----\n");
    for (int id = 0; id < charter.replicas().size(); id++) {
      Charter.Seat seat = charter.replicas().get(id);
      out.append(
          "\n[[replica]] # %d\naddress = \"%s\"\nmonitor = \"%s\"\n"
              .formatted(id, seat.address(), seat.monitor()));
      keys(seat.keys(), out);
    }
    for (int id = 0; id < charter.clients().size(); id++) {
      out.append("\n[[client]] # ").append(id).append('\n');
      keys(charter.clients().get(id), out);
    }
    return out.toString();
  }

  private static void options(Settings settings, boolean agreed, StringBuilder out) {
    for (Option option : Option.values()) {
      if (option.isAgreed() == agreed) {
        Object value = settings.value(option);
        out.append(
            "\n# %s\n%s = %s\n"
                .formatted(
                    option.comment(),
                    option,
                    value instanceof String ? "\"" + value + "\"" : value));
      }
    }
  }

  private static void keys(Charter.Keys keys, StringBuilder out) {
    out.append(
        "tls-key = %s\nkeys = %s\n"
            .formatted(Table.quote(keys.tls()), Table.quote(keys.signing())));
  }
}
