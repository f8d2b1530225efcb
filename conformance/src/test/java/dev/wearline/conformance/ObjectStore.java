package dev.wearline.conformance;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.S3Object;

/** S3Proxy on loopback, which checks signatures, with one bucket and made-up keys. */
final class ObjectStore implements AutoCloseable {
  static final String SECRET = "made-up-secret";
  private static final String BUCKET = "fleet";

  final String endpoint = "http://127.0.0.1:" + Broker.freePort();
  private final Launcher.Running running;
  private final S3Client client;

  ObjectStore(Path folder) throws Exception {
    Path settings =
        Files.write(
            folder.resolve("s3proxy.properties"),
            List.of(
                "s3proxy.endpoint=" + endpoint,
                "s3proxy.authorization=aws-v2-or-v4",
                "s3proxy.identity=made-up",
                "s3proxy.credential=" + SECRET,
                "jclouds.provider=transient",
                "jclouds.identity=none",
                "jclouds.credential=none"));
    running =
        Launcher.start(
            new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "-Xmx1g",
                "-jar",
                Launcher.HOME.resolve("conformance/target/servers/s3proxy.jar").toString(),
                "--properties",
                settings.toString()));
    running.await("the S3 server", () -> running.printed().contains("Started Server"));
    client =
        S3Client.builder()
            .endpointOverride(URI.create(endpoint))
            .forcePathStyle(true)
            .region(Region.US_EAST_1)
            .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
            .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
            .credentialsProvider(
                StaticCredentialsProvider.create(AwsBasicCredentials.create("made-up", SECRET)))
            .build();
    client.createBucket(create -> create.bucket(BUCKET));
  }

  /** What a process needs to reach this server, and no other. */
  Map<String, String> environment() {
    return new HashMap<>(
        Map.of(
            "AWS_ENDPOINT_URL",
            endpoint,
            "AWS_ACCESS_KEY_ID",
            "made-up",
            "AWS_SECRET_ACCESS_KEY",
            SECRET,
            "AWS_EC2_METADATA_DISABLED",
            "true"));
  }

  Launcher.Outcome run(String... arguments) throws IOException {
    return Launcher.startWith(environment(), arguments).outcome();
  }

  void put(String key, byte[] content) {
    client.putObject(put -> put.bucket(BUCKET).key(key), RequestBody.fromBytes(content));
  }

  String text(String key) {
    return client.getObjectAsBytes(get -> get.bucket(BUCKET).key(key)).asUtf8String();
  }

  List<String> keys(String prefix) {
    return client
        .listObjectsV2Paginator(list -> list.bucket(BUCKET).prefix(prefix))
        .contents()
        .stream()
        .map(S3Object::key)
        .filter(key -> !key.endsWith("/"))
        .toList();
  }

  /** Copies a folder of the bucket into a new folder under the given one. */
  Results download(String name, Path parent) throws IOException {
    Path copy = Files.createTempDirectory(parent, "from S3");
    for (String key : keys(name + "/")) {
      Path file = copy.resolve(key.substring(name.length() + 1));
      Files.createDirectories(file.getParent());
      client.getObject(get -> get.bucket(BUCKET).key(key), file);
    }
    return new Results(copy);
  }

  @Override
  public void close() {
    client.close();
    running.close();
  }
}
