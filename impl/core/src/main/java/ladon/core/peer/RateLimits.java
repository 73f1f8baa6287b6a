package ladon.core.peer;

import java.util.function.Consumer;
import ladon.core.config.Config;
import ladon.core.message.Message;
import ladon.core.step.Effect;
import ladon.core.step.Effects;
import ladon.core.step.Event;

/**
 * Bounds the work that a peer can cause in a tick: the answers that it draws, and the signatures
 * that are checked for nothing. A message past a limit is dropped, as the network might drop it.
 */
public final class RateLimits {
  /** A tick's answers to a peer take as many bytes as so many full batches. */
  public static final int ANSWER_BATCHES = 16;

  /** A question costs this part of a batch at least, and a status, which asks much, far more. */
  private static final int QUESTION_SHARE = 128;

  private static final int STATUS_BATCHES = 4;
  private static final int SPARE_CHECKS = 4;
  private static final int SAVED_TICKS = 4;

  private final CountingCrypto crypto;
  private final Effects effects;
  private final long batchBytes;
  private final long checksPerTick;
  private final Quota answerBytes;
  private final Quota fruitlessChecks;

  /**
   * Apart from the other checks, as an honest peer may know a client that this replica does not.
   */
  private final Quota forgedRequests;

  public RateLimits(Config config, CountingCrypto crypto, Effects effects) {
    this.crypto = crypto;
    this.effects = effects;
    this.batchBytes = config.limits().batchBytes();
    this.checksPerTick = (long) SPARE_CHECKS + config.instances();
    this.answerBytes = new Quota(config.replicas(), ANSWER_BATCHES * batchBytes);
    this.fruitlessChecks = new Quota(config.replicas(), SAVED_TICKS * checksPerTick);
    this.forgedRequests = new Quota(config.replicas(), SPARE_CHECKS);
  }

  public void onTick() {
    answerBytes.grant(ANSWER_BATCHES * batchBytes);
    fruitlessChecks.grant(checksPerTick);
    forgedRequests.grant(SPARE_CHECKS);
  }

  /** Has a peer's message handled if its limits allow that, and charges it for what follows. */
  public void handle(Event.Receive receive, Consumer<Event.Receive> handler) {
    int from = receive.from();
    Message message = receive.message();
    long fee = feeFor(message);
    if (!fruitlessChecks.allows(from)
        || (fee > 0 && !answerBytes.allows(from))
        || (message instanceof Message.Forward && !forgedRequests.allows(from))) {
      return;
    }
    long checks = crypto.checks();
    long forged = crypto.forgedRequests();
    int before = effects.count();
    handler.accept(receive);

    boolean fruitful = false;
    long bytes = 0;
    for (Effect effect : effects.after(before)) {
      fruitful |= effect instanceof Effect.Persist;
      bytes += fee > 0 && effect instanceof Effect.Send send ? send.message().sizeBytes() : 0;
    }
    if (fee > 0) {
      answerBytes.spend(from, Math.max(fee, bytes));
    }
    if (fruitful) {
      // An honest proposal is often checked before it can be acted on, and more so under load.
      fruitlessChecks.grant(1);
    } else if (crypto.checks() > checks) {
      fruitlessChecks.spend(from, 1);
    }
    if (crypto.forgedRequests() > forged) {
      forgedRequests.spend(from, 1);
    }
  }

  /** The least that a message costs of the answers' bytes, which is nothing unless it draws one. */
  private long feeFor(Message message) {
    if (message instanceof Message.Status) {
      return STATUS_BATCHES * batchBytes;
    } else if (message instanceof Message.SignedWanted) {
      return batchBytes;
    }
    return message instanceof Message.Query ? batchBytes / QUESTION_SHARE : 0;
  }
}
