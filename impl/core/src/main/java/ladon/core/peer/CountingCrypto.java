package ladon.core.peer;

import java.util.List;
import ladon.core.crypto.Claim;
import ladon.core.crypto.Crypto;
import ladon.core.crypto.Digest;
import ladon.core.crypto.Encodable;
import ladon.core.crypto.Signature;
import ladon.core.crypto.Statement;

/** Counts the checks of signatures, so that each can be charged to the peer that caused it. */
public final class CountingCrypto implements Crypto {
  private final Crypto crypto;
  private long checks;
  private long forgedRequests;

  public CountingCrypto(Crypto crypto) {
    this.crypto = crypto;
  }

  /** How often replicas' signatures have been checked. */
  long checks() {
    return checks;
  }

  /** How often a client's signature has been found wrong. */
  public long forgedRequests() {
    return forgedRequests;
  }

  @Override
  public Digest hash(Encodable value) {
    return crypto.hash(value);
  }

  @Override
  public Signature sign(int key, Statement statement) {
    return crypto.sign(key, statement);
  }

  @Override
  public Signature aggregate(List<Signature> signatures) {
    return crypto.aggregate(signatures);
  }

  @Override
  public boolean verify(List<Claim> claims, Signature signature) {
    checks++;
    return crypto.verify(claims, signature);
  }

  @Override
  public boolean verifyClient(int client, Statement statement, Signature signature) {
    boolean signed = crypto.verifyClient(client, statement, signature);
    forgedRequests += signed ? 0 : 1;
    return signed;
  }
}
