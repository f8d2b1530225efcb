package dev.wearline.serve.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.http.HttpRequest;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** Where alerts go. Its address and headers often hold secrets, so no message repeats them. */
final class Destination {
  /** Shorter words are no secrets, and hiding them would garble a service's answer. */
  private static final int SHORTEST_SECRET = 8;

  private final String name;
  private final Format format;
  private final HttpRequest.Builder request;
  private final List<String> secrets = new ArrayList<>();
  private final String fingerprint;

  /** Each header is written as NAME:VALUE. */
  Destination(String name, Format format, String url, List<String> headers) {
    this.name = name;
    this.format = format;
    URI address;
    try {
      HttpRequest.newBuilder(URI.create(url));
      address = format.address(URI.create(url));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("webhook must be an http:// or https:// address", e);
    }
    request = HttpRequest.newBuilder(address).header("Content-Type", "application/json");
    String login = address.getUserInfo();
    if (login != null) {
      secrets.add(login.substring(login.indexOf(':') + 1));
      addHeader("Authorization:Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)));
    }
    headers.forEach(this::addHeader);
    String rest = address.getRawPath() + "?" + address.getRawQuery();
    Stream.of(rest.split("[/?&=]", -1)).forEach(secrets::add);
    secrets.add(format.routingKey());
    secrets.removeIf(secret -> secret.length() < SHORTEST_SECRET);
    secrets.sort(Comparator.comparing(String::length).reversed());
    fingerprint =
        hash(name, address.getHost() + ":" + address.getPort(), rest, format.routingKey());
  }

  /** The format's name. */
  String name() {
    return name;
  }

  Format format() {
    return format;
  }

  HttpRequest.Builder request() {
    return request.copy();
  }

  /** Tells destinations apart. A new login or header leaves it the same. */
  String fingerprint() {
    return fingerprint;
  }

  String withoutSecrets(String text) {
    return secrets.stream().reduce(text, (rest, secret) -> rest.replace(secret, "***"));
  }

  private void addHeader(String header) {
    int colon = header.indexOf(':');
    String value = header.substring(colon + 1).strip();
    try {
      request.setHeader(header.substring(0, Math.max(0, colon)).strip(), value);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "webhookHeader must be NAME:VALUE on one line, and not a header that HTTP sets itself, such as Host",
          e);
    }
    Stream.of(value.split(" ", -1)).forEach(secrets::add);
  }

  private static String hash(String... parts) {
    try {
      byte[] text = String.join("\n", parts).getBytes(UTF_8);
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(text), 0, 8);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
