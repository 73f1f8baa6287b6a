package ladon.core.instance;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import ladon.core.crypto.Digest;
import ladon.core.data.Ballot;
import ladon.core.data.Block;
import ladon.core.data.Certificate;
import ladon.core.data.Phase;
import ladon.core.data.RankProof;
import ladon.core.message.InstanceMessage;
import ladon.core.message.Progress;
import ladon.core.quorum.Tally;
import ladon.core.trace.TraceEvent;
import org.jspecify.annotations.Nullable;

/**
 * The paper's Algorithm 3: chained HotStuff under a stable leader. Nodes are ordered by view and
 * then height, so three in a row within one view leave no room for another certificate between
 * them, and the first of the three is decided.
 */
final class HotStuff extends Instance {
  /** Three certified nodes of one view, and one more to carry the last certificate. */
  private static final int MAX_DUMMIES = 4;

  /** A certificate with the node that it is for. */
  private record Proven(Certificate certificate, NodeTree.Node node) {}

  private final NodeTree tree;
  private final Tally<Ballot> votes = tally(Phase.PREPARE);

  /** This view's proposals that have yet to be judged, by height. */
  private final TreeMap<Integer, InstanceMessage.Propose> proposals = new TreeMap<>();

  private @Nullable Proven high;
  private NodeTree.@Nullable Node locked;

  /** The end of the three-chain that decided the latest block. */
  private @Nullable Proven decision;

  /** What this view was begun from, once its ancestors are known. */
  private @Nullable Proven base;

  private long judgedLevel;

  /** As leader: the latest proposal of this view, and whether it has yet to come back. */
  private @Nullable Ballot proposed;

  private boolean awaitsOwnProposal;

  HotStuff(Context context, int index, Lane lane) {
    super(context, index, lane);
    this.tree = new NodeTree(context.crypto());
  }

  @Override
  @Nullable Certificate high() {
    return high == null ? null : high.certificate();
  }

  @Override
  int knownRound() {
    return high == null ? 0 : high.node().ballot.block().round();
  }

  @Override
  void onPropose(InstanceMessage.Propose proposal) {
    Ballot ballot = proposal.ballot();
    Certificate parent = proposal.parent();
    if (isLeader()) {
      proposed = ballot;
      awaitsOwnProposal = false;
    }
    if (Ballot.level(ballot) > judgedLevel && extendsParent(ballot, parent)) {
      proposals.putIfAbsent(ballot.height(), proposal);
      if (proposals.size() > WINDOW) {
        proposals.pollFirstEntry();
      }
    }
  }

  @Override
  boolean onVote(int from, InstanceMessage.Vote vote) {
    Ballot ballot = vote.ballot();
    long level = Ballot.level(ballot);
    if (vote.phase() != Phase.PREPARE
        || !ballot.equals(proposed)
        || level <= Certificate.level(high())) {
      return false;
    }
    Tally.Quorum quorum = votes.add(from, level, ballot, vote.signature());
    return quorum != null
        && certify(context.certificates().form(Phase.PREPARE, ballot, quorum), List.of()) != null;
  }

  @Override
  boolean onCertified(InstanceMessage.Certified certified) {
    return context.certificates().isPrepared(certified.certificate(), index)
        && certify(certified.certificate(), certified.ancestors()) != null;
  }

  /**
   * A vote follows its parent's certificate, which the highest one bounds only in view 0. Later on
   * a parent from an earlier view may stand at any height.
   */
  @Override
  boolean hasReached(Ballot ballot) {
    Ballot highest = high == null ? null : high.node().ballot;
    return highest == null
        ? ballot.height() == 1
        : highest.view() > 0 || ballot.view() > 0 || ballot.height() <= highest.height() + 1;
  }

  @Override
  boolean awaitsProposal(Ballot ballot) {
    return Ballot.level(ballot) > judgedLevel && !proposals.containsKey(ballot.height());
  }

  @Override
  void recall(InstanceMessage.Certified certified) {
    certify(certified.certificate(), certified.ancestors());
  }

  @Override
  void onNewView() {
    proposals.clear();
    proposed = null;
    awaitsOwnProposal = false;
    base = null;
  }

  @Override
  void vote() {
    Certificate begunFrom = views.base();
    if (base == null && begunFrom != null) {
      base = certify(begunFrom, List.of());
      reportAfter(base == null ? null : base.node().last);
    }
    while (!proposals.isEmpty() && !lane.isClosed()) {
      // Nothing is lost by passing over a node that the leader has already built on.
      if (!prepare(proposals.firstEntry().getValue()) && proposals.size() == 1) {
        return;
      }
      proposals.pollFirstEntry();
    }
  }

  /** Votes for the proposal or refuses it, and returns false if it is too early to tell. */
  private boolean prepare(InstanceMessage.Propose proposal) {
    Ballot ballot = proposal.ballot();
    NodeTree.Node parent = null;
    if (proposal.parent() != null) {
      Proven proven = certify(proposal.parent(), List.of());
      if (proven == null) {
        return false;
      }
      parent = proven.node();
    }
    if (!views.isActive() || lane.isClosed() || NodeTree.level(parent) < NodeTree.level(locked)) {
      return true;
    }
    Block block = ballot.block();
    boolean dummy = NodeTree.isDummy(ballot, parent);
    Verdict verdict =
        dummy
            ? checkDummy(proposal, parent)
            : check(
                proposal,
                NodeTree.lastOf(parent),
                NodeTree.blocksAfter(lane.committedRounds(), parent));
    if (verdict == Verdict.UNDECIDED) {
      return false;
    }
    judgedLevel = Ballot.level(ballot);
    if (verdict == Verdict.VALID) {
      RankProof proof = proposal.proof();
      context.currentRank().learn(proof == null ? null : proof.certificate());
      sendPrepare(views.leader(), ballot, proof);
      reportAfter(dummy ? NodeTree.lastOf(parent) : block);
    }
    return true;
  }

  private Verdict checkDummy(InstanceMessage.Propose proposal, NodeTree.@Nullable Node parent) {
    boolean valid =
        parent != null
            && proposal.proof() == null
            && proposal.ballot().block().equals(dummyAfter(parent))
            && NodeTree.dummiesOf(parent, views.view()) < MAX_DUMMIES;
    return valid ? Verdict.VALID : Verdict.INVALID;
  }

  private boolean extendsParent(Ballot ballot, @Nullable Certificate parent) {
    if (parent == null) {
      return ballot.height() == 1 && ballot.parent().isNil();
    }
    return ballot.height() == parent.ballot().height() + 1
        && parent.ballot().view() <= ballot.view()
        && ballot.parent().equals(parent.ballot().id(context.crypto()))
        && context.certificates().isPrepared(parent, index);
  }

  /** Acts on a valid certificate. Returns null, having done nothing, if an ancestor is unknown. */
  private @Nullable Proven certify(Certificate certificate, List<Ballot> ancestors) {
    NodeTree.Node node = tree.add(certificate.ballot(), ancestors);
    if (node == null) {
      return null;
    }
    Proven proven = new Proven(certificate, node);
    NodeTree.Node parent = node.parent;
    NodeTree.Node first = parent == null ? null : parent.parent;
    boolean threeChain = first != null && first.ballot.view() == node.ballot.view();
    List<Block> decided =
        threeChain ? NodeTree.blocksAfter(lane.decidedRounds(), first) : List.of();
    boolean higher = Certificate.level(certificate) > Certificate.level(high());
    boolean locks = NodeTree.level(parent) > NodeTree.level(locked);
    context.currentRank().learn(certificate);
    if (higher || locks || !decided.isEmpty()) {
      persist(certificate, NodeTree.since(lane.decidedRounds(), parent));
      context.effects().trace(new TraceEvent.Certify(certificate.ballot()));
    }
    if (locks) {
      locked = parent;
    }
    if (higher) {
      high = proven;
      if (node.dummies == 0) {
        views.onProgress();
      }
    }
    if (!decided.isEmpty()) {
      decision = proven;
      decided.forEach(this::decide);
      if (isLeader() && (lane.isClosed() || node.dummies > 0)) {
        // There may be no further proposal to carry this certificate.
        context.effects().broadcast(new InstanceMessage.Certified(certificate, List.of()));
      }
    }
    return proven;
  }

  /** The node that the leader's next proposal extends, once it is certified. */
  private @Nullable Proven parent() {
    return proposed == null
        ? base
        : high != null && high.node().ballot.equals(proposed) ? high : null;
  }

  @Override
  @Nullable Tail tail() {
    if (awaitsOwnProposal || (base == null && views.base() != null)) {
      return null;
    }
    Proven parent = parent();
    if (parent != null || proposed == null) {
      NodeTree.Node node = parent == null ? null : parent.node();
      return new Tail(
          NodeTree.lastOf(node), NodeTree.blocksAfter(lane.committedRounds(), node), true);
    }
    // Not yet certified, but the next batch can be announced meanwhile.
    NodeTree.Node before = tree.find(proposed.parent());
    List<Block> blocks = new ArrayList<>(NodeTree.blocksAfter(lane.committedRounds(), before));
    if (NodeTree.isDummy(proposed, before)) {
      return new Tail(NodeTree.lastOf(before), blocks, false);
    }
    blocks.add(proposed.block());
    return new Tail(proposed.block(), blocks, false);
  }

  /**
   * Dummies stand in for the successors that a closing block does not have. With floors they follow
   * any block that has none ready, since it pins the floor until it is decided.
   */
  @Override
  void onIdle(Tail tail) {
    Proven parent = parent();
    boolean pins = context.config().floors() && tail.nextRound() > lane.decidedRounds() + 1;
    if (parent != null && (pins || context.epoch().closes(tail.last()))) {
      propose(dummyAfter(parent.node()), null);
    }
  }

  @Override
  void propose(Block block, @Nullable RankProof proof) {
    Proven parent = parent();
    awaitsOwnProposal = true;
    if (parent == null) {
      sendProposal(new Ballot(views.view(), 1, block, Digest.NIL), proof, null);
    } else {
      NodeTree.Node node = parent.node();
      sendProposal(
          new Ballot(views.view(), node.ballot.height() + 1, block, node.id),
          proof,
          parent.certificate());
    }
  }

  private Block dummyAfter(NodeTree.Node parent) {
    Block before = parent.ballot.block();
    return new Block(
        before.epoch(), index, views.view(), before.round(), before.rank(), Digest.NIL);
  }

  @Override
  void sendCertificates(int peer, Progress theirs) {
    if (decision != null && (theirs.decided() < lane.decidedRounds() || lane.isClosed())) {
      send(peer, decision, theirs);
    }
    if (high != null && theirs.high() < Certificate.level(high.certificate()) && !lane.isClosed()) {
      send(peer, high, theirs);
    }
  }

  private void send(int peer, Proven proven, Progress theirs) {
    List<Ballot> ancestors = NodeTree.since(theirs.decided(), proven.node().parent);
    context.effects().send(peer, new InstanceMessage.Certified(proven.certificate(), ancestors));
  }
}
