package ladon.conformance.suite.adapter;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.List;
import java.util.Locale;
import ladon.conformance.suite.Json;
import ladon.core.config.Config;
import ladon.core.config.Profile;
import ladon.core.data.Block;
import ladon.core.data.Membership;
import ladon.core.epoch.Epoch;

/** The classes of the core that one vector drives. */
interface Part {
  JsonNode take(String action, JsonNode step);

  static IllegalArgumentException unknown(String action) {
    return new IllegalArgumentException("this part has no step \"" + action + "\"");
  }

  static ArrayNode confirmed(List<Block> blocks) {
    ArrayNode array = Json.array();
    blocks.forEach(
        block -> array.addObject().put("instance", block.instance()).put("round", block.round()));
    return array;
  }

  static Config.Builder config(JsonNode setup) {
    return Config.builder(Json.integer(setup, "replicas"))
        .floors(false)
        .profile(Profile.valueOf(Json.text(setup, "profile").toUpperCase(Locale.ROOT)));
  }

  /** The setup's epoch, with two instances that replicas 0 and 1 lead. */
  static Epoch epoch(JsonNode setup) {
    long minRank = Json.number(setup, "minRank");
    int length = Math.toIntExact(Json.number(setup, "maxRank") - minRank + 1);
    return new Epoch(
        Json.number(setup, "epoch"),
        minRank,
        length,
        new Membership(Json.integer(setup, "replicas")).replicas(),
        List.of(0, 1));
  }
}
