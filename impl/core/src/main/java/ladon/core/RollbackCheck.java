package ladon.core;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import ladon.core.config.Config;
import ladon.core.crypto.Claim;
import ladon.core.crypto.Crypto;
import ladon.core.crypto.Signature;
import ladon.core.crypto.Signers;
import ladon.core.crypto.Statement;
import ladon.core.data.Certificate;
import ladon.core.data.Phase;
import ladon.core.data.StableCheckpoint;
import ladon.core.message.InstanceMessage;
import ladon.core.message.Message;
import ladon.core.step.Effects;

/**
 * At a start, asks the peers what this replica has signed, and compares that with what it has
 * recalled. Only its own signature counts against its disk, so no peer can silence it. The rule is
 * in {@code spec/Rollback.tla}.
 */
final class RollbackCheck {
  /** A peer that states its progress so often without answering is of a version that never will. */
  private static final int STATUSES_FOR_AN_ANSWER = 8;

  private final Config config;
  private final int[] statuses;
  private final int self;
  private final Crypto crypto;
  private final Effects effects;
  private final BitSet answered = new BitSet();

  RollbackCheck(Config config, int self, Crypto crypto, Effects effects) {
    this.config = config;
    this.statuses = new int[config.replicas()];
    this.self = self;
    this.crypto = crypto;
    this.effects = effects;
    answered.set(self);
  }

  /** Asks those that have not answered. */
  void ask(long epoch) {
    IntStream.range(0, config.replicas())
        .filter(peer -> !answered.get(peer))
        .forEach(peer -> effects.send(peer, new Message.SignedWanted(epoch)));
  }

  void onStatus(int from) {
    if (!answered.get(from) && ++statuses[from] == STATUSES_FOR_AN_ANSWER) {
      answered.set(from);
    }
  }

  /** Whether enough have answered. It could do nothing with fewer, so waiting for them is free. */
  boolean hasQuorum() {
    return answered.cardinality() >= config.membership().quorum();
  }

  /**
   * Takes a peer's answer, and says whether it proves the disk to be behind. An honest peer shows
   * nothing false, so one check of a signature settles that.
   */
  boolean onAnswer(int from, Message.Signed answer, EpochRun run) {

    answered.set(from);
    StableCheckpoint stable = answer.checkpoint();
    if (stable != null && !run.recalls(stable.checkpoint())) {
      return isOwn(stable.signers(), stable.checkpoint(), stable.signature());
    }
    for (Certificate vote : answer.votes()) {
      if (vote.phase() != Phase.PROPOSE && !run.recalls(vote)) {
        return isOwn(vote.signers(), vote.phase().of(vote.ballot()), vote.signature());
      }
    }
    for (InstanceMessage.ViewChange request : answer.viewChanges()) {
      if (!run.recalls(request)) {
        return isOwn(Signers.of(self), request.body(), request.signature());
      }
    }
    return false;
  }

  private boolean isOwn(Signers signers, Statement statement, Signature signature) {
    return signers.contains(self)
        && crypto.verify(List.of(new Claim(signers, 0, statement)), signature);
  }
}
