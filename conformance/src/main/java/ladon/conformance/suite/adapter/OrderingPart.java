package ladon.conformance.suite.adapter;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import ladon.conformance.suite.Json;
import ladon.core.crypto.Digest;
import ladon.core.data.Block;
import ladon.core.data.Membership;
import ladon.core.order.GlobalOrder;
import ladon.core.order.Position;

/** Algorithm 1. */
final class OrderingPart implements Part {
  private final GlobalOrder order;

  OrderingPart(JsonNode setup) {
    int instances = Json.integer(setup, "instances");
    if (instances < 1 || instances > Membership.MAX_REPLICAS) {
      throw new IllegalArgumentException(
          "instances must be from 1 to " + Membership.MAX_REPLICAS + ", not " + instances);
    }
    order =
        new GlobalOrder(instances, Json.number(setup, "minRank"), Json.number(setup, "maxRank"));
  }

  @Override
  public JsonNode take(String action, JsonNode step) {
    if (!action.equals("commit")) {
      throw Part.unknown(action);
    }
    order.commit(
        new Block(
            0,
            Json.integer(step, "instance"),
            0,
            Json.integer(step, "round"),
            Json.number(step, "rank"),
            Digest.NIL));
    List<Block> confirmed = Stream.generate(order::confirm).takeWhile(Objects::nonNull).toList();
    ObjectNode result = Json.object().put("finished", order.isFinished()).putNull("bar");
    Position bar = order.bar();
    if (bar != null) {
      result.putObject("bar").put("rank", bar.rank()).put("instance", bar.instance());
    }
    return result.set("confirmed", Part.confirmed(confirmed));
  }
}
