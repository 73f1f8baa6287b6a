package ladon.node.link;

import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.OpenSsl;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslProvider;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Map;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.X509TrustManager;
import ladon.core.crypto.Bytes;
import ladon.crypto.platform.NativeLibraries;
import ladon.node.setup.Charter;
import ladon.node.setup.Secrets;
import ladon.node.wire.Party;

/**
 * TLS 1.3 in both directions. A party is whoever proves that it holds a key listed in the charter;
 * names, dates and issuers in its certificate mean nothing.
 */
final class Tls implements X509TrustManager {
  private static final boolean NATIVE =
      NativeLibraries.prefer("BoringSSL", unused -> OpenSsl.ensureAvailability());

  private final Map<Bytes, Party> parties;
  private final SslContext server;
  private final SslContext client;

  Tls(Charter charter, Secrets secrets) throws SSLException {
    this.parties = charter.parties();
    this.server =
        build(
            SslContextBuilder.forServer(secrets.tlsKey(), secrets.certificate())
                .clientAuth(ClientAuth.REQUIRE));
    this.client =
        build(SslContextBuilder.forClient().keyManager(secrets.tlsKey(), secrets.certificate()));
  }

  private SslContext build(SslContextBuilder builder) throws SSLException {
    return builder
        .sslProvider(NATIVE ? SslProvider.OPENSSL : SslProvider.JDK)
        .protocols("TLSv1.3")
        .trustManager(this)
        .endpointIdentificationAlgorithm(null)
        .build();
  }

  SslHandler handler(boolean dials, ByteBufAllocator allocator) {
    return (dials ? client : server).newHandler(allocator);
  }

  /** Who is at the other end of a finished handshake. */
  Party peerOf(SslHandler handler) throws SSLPeerUnverifiedException, CertificateException {
    return holderOf(handler.engine().getSession().getPeerCertificates());
  }

  private Party holderOf(Certificate[] chain) throws CertificateException {
    Party party =
        chain.length == 0 ? null : parties.get(Bytes.wrap(chain[0].getPublicKey().getEncoded()));
    if (party == null) {
      throw new CertificateException("its key is not in cluster.toml");
    }
    return party;
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type) throws CertificateException {
    holderOf(chain);
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type) throws CertificateException {
    holderOf(chain);
  }

  @Override
  public X509Certificate[] getAcceptedIssuers() {
    return new X509Certificate[0];
  }
}
