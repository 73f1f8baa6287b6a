package ladon.crypto;

import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Provider;
import java.security.PublicKey;
import java.security.Security;
import java.security.Signature;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import java.util.HexFormat;

/** Ed25519 from one provider. No provider is installed in the JVM, which may be someone else's. */
record Ed25519(Provider provider) {
  static final int SIGNATURE_BYTES = 64;
  private static final String NAME = "Ed25519";

  /** The DER that RFC 8410 puts before a key's point. */
  private static final byte[] X509_PREFIX = HexFormat.of().parseHex("302a300506032b6570032100");

  static final int X509_BYTES = X509_PREFIX.length + 32;

  static final Ed25519 JDK = new Ed25519(Security.getProviders("Signature." + NAME)[0]);

  /** Corretto's where its native library loads, as it verifies many times faster. */
  static final Ed25519 FASTEST =
      Corretto.PROVIDER != null && Corretto.PROVIDER.getService("Signature", NAME) != null
          ? new Ed25519(Corretto.PROVIDER)
          : JDK;

  /** A public key that the provider has parsed once. Threads may share it. */
  static final class Verifier {
    private final PublicKey key;
    private final Signature state;

    private boolean spoilt;

    private Verifier(Signature state, PublicKey key) {
      this.state = state;
      this.key = key;
    }

    synchronized boolean verify(byte[] message, byte[] signature) {
      // Some JDKs overlook a trailing byte, and replicas must not differ on what is valid.
      if (signature.length != SIGNATURE_BYTES) {
        return false;
      }
      try {
        if (spoilt) {
          state.initVerify(key);
        }
        // After an exception the JDK's keeps the message, and would refuse the next good one.
        spoilt = true;
        state.update(message);
        spoilt = !state.verify(signature);
        return !spoilt;
      } catch (GeneralSecurityException malformed) {
        return false;
      }
    }
  }

  /** The same for a private key. */
  static final class Signer {
    private final Signature state;

    private Signer(Signature state) {
      this.state = state;
    }

    synchronized byte[] sign(byte[] message) {
      try {
        state.update(message);
        return state.sign();
      } catch (GeneralSecurityException e) {
        throw new IllegalStateException("Ed25519 signing failed", e);
      }
    }
  }

  static KeyPair generate() {
    try {
      return KeyPairGenerator.getInstance(NAME).generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java cannot make Ed25519 keys", e);
    }
  }

  /**
   * Parses a key in X.509 encoding. {@code name} is what an error calls it. Both providers would
   * take other spellings of a key, and points of small order, for which anyone can sign.
   */
  Verifier verifier(byte[] x509, String name) {
    if (x509.length != X509_BYTES
        || !Arrays.equals(x509, 0, X509_PREFIX.length, X509_PREFIX, 0, X509_PREFIX.length)) {
      throw new IllegalArgumentException(
          name + " is not an Ed25519 key in its canonical encoding of " + X509_BYTES + " bytes");
    } else if (!org.bouncycastle.math.ec.rfc8032.Ed25519.validatePublicKeyFull(
        x509, X509_PREFIX.length)) {
      throw new IllegalArgumentException(
          name
              + " is not an Ed25519 key: its point is off the curve, of small or mixed order, or"
              + " not in canonical form");
    }
    return ownVerifier(x509, name);
  }

  /** Without those checks, for a key that is only held against its secret. */
  Verifier ownVerifier(byte[] x509, String name) {
    try {
      PublicKey key =
          KeyFactory.getInstance(NAME, JDK.provider).generatePublic(new X509EncodedKeySpec(x509));
      Signature state = Signature.getInstance(NAME, provider);
      state.initVerify(key);
      return new Verifier(state, key);
    } catch (GeneralSecurityException | RuntimeException e) {
      throw new IllegalArgumentException(name + " is not an Ed25519 key", e);
    }
  }

  Signer signer(byte[] pkcs8) {
    try {
      Signature state = Signature.getInstance(NAME, provider);
      state.initSign(
          KeyFactory.getInstance(NAME, JDK.provider)
              .generatePrivate(new PKCS8EncodedKeySpec(pkcs8)));
      return new Signer(state);
    } catch (GeneralSecurityException | RuntimeException e) {
      throw new IllegalArgumentException("the secret is not an Ed25519 key", e);
    }
  }
}
