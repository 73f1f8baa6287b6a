package ladon.core.peer;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import ladon.core.config.Config;
import ladon.core.crypto.Signers;
import ladon.core.data.Ballot;
import ladon.core.data.Certificate;
import ladon.core.data.Phase;
import ladon.core.data.StableCheckpoint;
import ladon.core.fact.Fact;
import ladon.core.message.InstanceMessage;
import ladon.core.message.Message;
import org.jspecify.annotations.Nullable;

/**
 * The latest things that each replica is known to have signed, to be shown to it when it starts.
 * They are not checked here: what a replica sent goes back to it alone, and it checks them itself.
 * Those in certificates are in the journal, and so outlast a restart of this replica.
 */
public final class LatestSigned {
  /** By instance, and then by replica: a vote, or a certificate that holds one. */
  private final InstanceMessage.@Nullable OnBallot[][] votes;

  private final InstanceMessage.@Nullable ViewChange[][] viewChanges;
  private final @Nullable StableCheckpoint[] checkpoints;

  public LatestSigned(Config config) {
    this.votes = new InstanceMessage.OnBallot[config.instances()][config.replicas()];
    this.viewChanges = new InstanceMessage.ViewChange[config.instances()][config.replicas()];
    this.checkpoints = new StableCheckpoint[config.replicas()];
  }

  public void onMessage(int from, Message message) {
    if (message instanceof InstanceMessage.Vote vote && isKnown(vote)) {
      keep(from, vote);
    } else if (message instanceof InstanceMessage.ViewChange request && isKnown(request)) {
      InstanceMessage.ViewChange known = viewChanges[request.instance()][from];
      if (known == null || isLater(request.epoch(), request.view(), known.epoch(), known.view())) {
        viewChanges[request.instance()][from] = request;
      }
    } else if (message instanceof Message.CheckpointVote vote) {
      keep(from, new StableCheckpoint(vote.checkpoint(), Signers.of(from), vote.signature()));
    }
  }

  public void onFact(Fact fact) {
    if (fact instanceof Fact.Acted acted
        && acted.message() instanceof InstanceMessage.Certified certified) {
      InstanceMessage.Certified bare =
          new InstanceMessage.Certified(certified.certificate(), List.of());
      certified.certificate().signers().stream().forEach(signer -> keep(signer, bare));
    } else if (fact instanceof Fact.Stabilized stabilized) {
      stabilized.stable().signers().stream().forEach(signer -> keep(signer, stabilized.stable()));
    }
  }

  /** What to answer the replica, from this one's epoch. */
  public Message.Signed of(int replica, long epoch) {
    List<Certificate> certificates = new ArrayList<>();
    List<InstanceMessage.ViewChange> requests = new ArrayList<>();
    for (int instance = 0; instance < votes.length; instance++) {
      InstanceMessage.OnBallot latest = votes[instance][replica];
      if (latest instanceof InstanceMessage.Vote vote) {
        certificates.add(
            new Certificate(vote.phase(), vote.ballot(), Signers.of(replica), vote.signature()));
      } else if (latest instanceof InstanceMessage.Certified certified) {
        certificates.add(certified.certificate());
      }
      Optional.ofNullable(viewChanges[instance][replica]).ifPresent(requests::add);
    }
    return new Message.Signed(epoch, certificates, requests, checkpoints[replica]);
  }

  private boolean isKnown(InstanceMessage message) {
    return message.instance() >= 0 && message.instance() < votes.length;
  }

  private void keep(int replica, InstanceMessage.OnBallot vote) {
    InstanceMessage.OnBallot known = votes[vote.instance()][replica];
    if (known == null || isLater(vote.epoch(), placeOf(vote), known.epoch(), placeOf(known))) {
      votes[vote.instance()][replica] = vote;
    }
  }

  private void keep(int replica, StableCheckpoint signed) {
    StableCheckpoint known = checkpoints[replica];
    if (known == null || signed.checkpoint().epoch() > known.checkpoint().epoch()) {
      checkpoints[replica] = signed;
    }
  }

  /** Orders an instance's votes by ballot, and a commit after a prepare. */
  private static long placeOf(InstanceMessage.OnBallot message) {
    Phase phase =
        message instanceof InstanceMessage.Vote vote
            ? vote.phase()
            : ((InstanceMessage.Certified) message).certificate().phase();
    return 2 * Ballot.level(message.ballot()) + (phase == Phase.COMMIT ? 1 : 0);
  }

  private static boolean isLater(long epoch, long place, long otherEpoch, long otherPlace) {
    return epoch > otherEpoch || (epoch == otherEpoch && place > otherPlace);
  }
}
