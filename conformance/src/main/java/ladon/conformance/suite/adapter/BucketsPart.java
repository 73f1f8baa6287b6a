package ladon.conformance.suite.adapter;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.IntStream;
import ladon.conformance.suite.Json;
import ladon.core.client.Buckets;
import ladon.core.config.Limits;
import ladon.core.data.Batch;
import ladon.core.data.Membership;
import ladon.core.data.Request;
import ladon.core.epoch.Epoch;

/** The deal of buckets, and the checks on a batch. */
final class BucketsPart implements Part {
  private static final int BUCKETS_PER_REPLICA = 16;

  private final Peers peers = new Peers();
  private final int replicas;
  private final Buckets buckets;
  private Epoch epoch;

  BucketsPart(JsonNode setup) {
    Limits usual = Limits.DEFAULT;
    Limits limits =
        new Limits(
            usual.batchRequests(),
            usual.batchBytes(),
            Json.integer(setup, "window"),
            usual.pendingBytes(),
            usual.earlyBytes());
    replicas = new Membership(Json.integer(setup, "replicas")).replicas();
    epoch = new Epoch(Json.number(setup, "epoch"), 0, 1, replicas, Json.integers(setup, "leaders"));
    buckets = new Buckets(limits, peers.of(0), epoch);
  }

  @Override
  public JsonNode take(String action, JsonNode step) {
    return switch (action) {
      case "deal" -> deal();
      case "epoch" -> {
        epoch = new Epoch(epoch.number() + 1, 0, 1, replicas, Json.integers(step, "leaders"));
        buckets.rotate(epoch);
        yield deal();
      }
      case "batch" -> Json.object().put("valid", commitIfValid(step));
      default -> throw Part.unknown(action);
    };
  }

  private JsonNode deal() {
    List<Integer> instances =
        IntStream.range(0, BUCKETS_PER_REPLICA * replicas)
            .mapToObj(bucket -> epoch.instanceOf(peers.request(bucket, 0)))
            .toList();
    return Json.object().set("instances", Json.numbers(instances));
  }

  private boolean commitIfValid(JsonNode step) {
    int instance = Json.integer(step, "instance");
    Batch batch =
        Batch.of(Json.list(step, "requests").stream().map(this::request).toList(), peers.of(0));
    boolean valid = buckets.isValid(instance, List.of(), batch);
    if (valid) {
      buckets.commit(batch);
    }
    return valid;
  }

  private Request request(JsonNode json) {
    int client = Json.integer(json, "client");
    long sequence = Json.number(json, "sequence");
    Request signed = peers.request(Json.flag(json, "genuine") ? client : client + 1, sequence);
    return new Request(client, sequence, signed.payload(), signed.signature());
  }
}
