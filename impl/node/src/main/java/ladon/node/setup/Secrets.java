package ladon.node.setup;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.List;
import ladon.core.crypto.Bytes;
import ladon.core.crypto.Digest;
import ladon.node.wire.Party;

/** One party's {@code secret.key}. */
public record Secrets(PrivateKey tlsKey, X509Certificate certificate, List<Bytes> signing) {
  static Secrets read(Path file, Digest cluster) throws IOException {
    Table table = Table.read(file, true);
    table.allowOnly("format", "cluster", "tls-key", "certificate", "keys");
    if (!table.text("cluster", CharterFile::id).equals(cluster)) {
      throw new IllegalArgumentException(
          file + " belongs to another cluster: its id is not the one in cluster.toml");
    }
    Bytes tlsKey = table.bytes("tls-key");
    Bytes encoded = table.bytes("certificate");
    List<Bytes> signing = table.byteStrings("keys");
    try {
      X509Certificate certificate =
          (X509Certificate)
              CertificateFactory.getInstance("X.509")
                  .generateCertificate(new ByteArrayInputStream(encoded.toArray()));
      return new Secrets(TlsKeys.privateKey(tlsKey, certificate), certificate, signing);
    } catch (GeneralSecurityException | RuntimeException e) {
      // The JDK's parsers throw unchecked exceptions too.
      throw new IllegalArgumentException(file + ": its TLS key or certificate is damaged", e);
    }
  }

  Bytes tlsPublicKey() {
    return Bytes.wrap(certificate.getPublicKey().getEncoded());
  }

  String text(Digest cluster, Party owner) throws GeneralSecurityException {
    return """
        # The secrets of %s. Nobody else needs this file.
        format = %d
        cluster = "%s"
        tls-key = %s
        certificate = %s
        keys = %s
        """
        .formatted(
            owner,
            Table.FORMAT,
            cluster,
            Table.quote(Bytes.wrap(tlsKey.getEncoded())),
            Table.quote(Bytes.wrap(certificate.getEncoded())),
            Table.quote(signing));
  }

  @Override
  public String toString() {
    return "Secrets[hidden]";
  }
}
