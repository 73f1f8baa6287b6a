package ladon.sim.world;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import ladon.core.Replica;
import ladon.core.data.Origin;
import ladon.core.fact.Fact;
import ladon.core.ledger.History;
import ladon.core.step.Effect;
import ladon.core.step.Event;

/** A host's disk, with group commit. A crash loses the steps that were not yet synced. */
public final class Disk {
  private final Host host;
  private final LongSupplier syncUs;
  private final int snapshotEpochs;
  private final boolean lies;
  private final List<Fact> journal = new ArrayList<>();
  private List<Effect> unsynced = new ArrayList<>();
  private Origin snapshot = Origin.GENESIS;
  private History history;
  private long confirmed;
  private boolean wiped;

  /**
   * An empty disk.
   *
   * @param lies whether it lets steps out before they are synced, which no replica survives
   */
  public Disk(Host host, LongSupplier syncUs, int snapshotEpochs, boolean lies) {
    this.host = host;
    this.syncUs = syncUs;
    this.snapshotEpochs = snapshotEpochs;
    this.lies = lies;
    this.history = new History(host.config(), host.crypto(), snapshot);
  }

  public Origin snapshot() {
    return snapshot;
  }

  /** Copies what is synced, and returns what puts that copy back while the host is down. */
  public Runnable backUp() {
    List<Fact> facts = List.copyOf(journal);
    Origin origin = snapshot;
    long blocks = confirmed;
    boolean wasWiped = wiped;
    return () -> {
      journal.clear();
      journal.addAll(facts);
      snapshot = origin;
      confirmed = blocks;
      wiped = wasWiped;
    };
  }

  /** Loses everything, and leaves only the given snapshot and the knowledge of the loss. */
  void wipe(Origin origin) {
    journal.clear();
    snapshot = origin;
    confirmed = origin.checkpoint().length();
    wiped = true;
  }

  /** Passes the effect on once all that came before it, and the rest of its step, is synced. */
  void write(Effect effect, Consumer<Effect> release) {
    List<Effect> group = unsynced;
    if (group.isEmpty()) {
      host.clock().after(syncUs.getAsLong(), () -> sync(group, release));
    }
    group.add(effect);
    if (lies && (effect instanceof Effect.Send || effect instanceof Effect.Broadcast)) {
      release.accept(effect);
    }
  }

  void crash() {
    unsynced.clear();
    unsynced = new ArrayList<>();
  }

  /** A core that has recalled the journal, and has thereby confirmed just what it had before. */
  Replica recover() {
    Replica replica = new Replica(host.config(), host.id(), host.crypto(), snapshot, wiped);
    long again = snapshot.checkpoint().length();
    history = new History(host.config(), host.crypto(), snapshot);
    for (Fact fact : journal) {
      for (Effect effect : replica.handle(new Event.Recall(fact))) {
        if (effect instanceof Effect.Confirm confirm) {
          history.append(confirm);
          again++;
        } else {
          history.archive();
        }
      }
    }
    if (again != confirmed) {
      throw new IllegalStateException("it recalled " + again + " of " + confirmed + " blocks");
    }
    return replica;
  }

  private void sync(List<Effect> group, Consumer<Effect> release) {
    if (!group.isEmpty()) {
      unsynced = new ArrayList<>();
      group.forEach(this::store);
      group.forEach(release);
    }
  }

  private void store(Effect effect) {
    if (effect instanceof Effect.Persist persist && persist.fact() instanceof Fact.RolledBack) {
      wiped = true;
    } else if (effect instanceof Effect.Persist persist) {
      journal.add(persist.fact());
      wiped &= !(persist.fact() instanceof Fact.Entered entered && entered.votes());
    } else if (effect instanceof Effect.Confirm confirm) {
      history.append(confirm);
      confirmed++;
    } else if (effect instanceof Effect.Archive archive) {
      history.archive();
      if (archive.stable().checkpoint().epoch() % snapshotEpochs == 0) {
        snapshot = history.origin();
        journal.clear();
      }
    }
  }
}
