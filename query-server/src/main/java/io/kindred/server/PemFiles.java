package io.kindred.server;

import io.kindred.storage.InputException;
import io.kindred.storage.text.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/** Reads a certificate and its key in the form in which OpenSSL and certbot write them. */
public final class PemFiles {
  private static final Pattern BLOCK =
      Pattern.compile("-----BEGIN ([A-Z ]+)-----(.*?)-----END \\1-----", Pattern.DOTALL);

  /** How to sign with each kind of key that TLS takes. */
  private static final Map<String, String> SIGNATURES =
      Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA");

  private PemFiles() {}

  /**
   * The context of a server.
   *
   * @param certificates the server's own, and then those of its issuers
   * @param key it may be the same file
   */
  public static SSLContext serverContext(Path certificates, Path key) {
    List<Certificate> chain = chain(certificates);
    try {
      PublicKey own = chain.get(0).getPublicKey();
      PrivateKey secret =
          KeyFactory.getInstance(own.getAlgorithm()).generatePrivate(privateKey(key));
      requirePair(own, secret);
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(null, null);
      store.setKeyEntry("server", secret, new char[0], chain.toArray(Certificate[]::new));
      KeyManagerFactory managers =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      managers.init(store, new char[0]);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(managers.getKeyManagers(), null, null);
      return context;
    } catch (GeneralSecurityException | IOException e) {
      throw new InputException(
          key.toString(), "it is not the key of the first certificate in " + certificates, e);
    }
  }

  private static List<Certificate> chain(Path file) {
    List<Certificate> chain = new ArrayList<>();
    try {
      for (byte[] block : blocks(file, "CERTIFICATE")) {
        chain.add(
            CertificateFactory.getInstance("X.509")
                .generateCertificate(new ByteArrayInputStream(block)));
      }
    } catch (GeneralSecurityException e) {
      throw new InputException(file.toString(), "a certificate is damaged: " + e.getMessage(), e);
    }
    if (chain.isEmpty()) {
      throw new InputException(file.toString(), "it has no line -----BEGIN CERTIFICATE-----");
    }
    return chain;
  }

  private static PKCS8EncodedKeySpec privateKey(Path file) {
    List<byte[]> keys = blocks(file, "PRIVATE KEY");
    if (keys.isEmpty()) {
      throw new InputException(
          file.toString(),
          "it has no line -----BEGIN PRIVATE KEY-----; convert an encrypted or older key with:"
              + " openssl pkey -in OLD -out NEW");
    }
    return new PKCS8EncodedKeySpec(keys.get(0));
  }

  /** A wrong key would otherwise show only in the clients' failed handshakes. */
  private static void requirePair(PublicKey own, PrivateKey secret)
      throws GeneralSecurityException {
    Signature signature =
        Signature.getInstance(SIGNATURES.getOrDefault(own.getAlgorithm(), own.getAlgorithm()));
    signature.initSign(secret);
    byte[] signed = signature.sign();
    signature.initVerify(own);
    if (!signature.verify(signed)) {
      throw new GeneralSecurityException("the keys are no pair");
    }
  }

  private static List<byte[]> blocks(Path file, String type) {
    try {
      return BLOCK
          .matcher(Files.readString(file, StandardCharsets.ISO_8859_1))
          .results()
          .filter(block -> block.group(1).equals(type))
          .map(block -> Base64.getMimeDecoder().decode(block.group(2)))
          .toList();
    } catch (IOException e) {
      throw Source.of(file).failure(e);
    } catch (IllegalArgumentException e) {
      throw new InputException(file.toString(), "it is damaged: " + e.getMessage(), e);
    }
  }
}
