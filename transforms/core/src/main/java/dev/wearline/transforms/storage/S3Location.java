package dev.wearline.transforms.storage;

import dev.wearline.transforms.input.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.NoSuchFileException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.S3Object;

/**
 * An object in S3, or a folder, which is all the keys that start with its own and a slash. An empty
 * object whose key ends in a slash keeps a folder that holds nothing.
 */
final class S3Location implements Location {
  private static final long serialVersionUID = 1;
  private static final Pattern ADDRESS = Pattern.compile("(?s)//([\\w.-]+)(?:/+(.*?)/*)?");

  private final String bucket;
  private final String key;

  /** What the listing that gave this said of it, which spares a request for each entry. */
  private final transient @Nullable Facts listed;

  /** The version of a file is its entity tag. */
  record Facts(boolean isFolder, long size, String version) {
    static final Facts FOLDER = new Facts(true, 0, "");
  }

  private S3Location(String bucket, String key, @Nullable Facts listed) {
    this.bucket = bucket;
    this.key = key;
    this.listed = listed;
  }

  /** The place with this address after its scheme. */
  static Location of(String rest) {
    Matcher parts = ADDRESS.matcher(rest);
    if (!parts.matches()) {
      // The address is left out, since some tools take keys in it.
      throw new IllegalArgumentException(
          "an address in S3 must be like s3://BUCKET/PATH; the keys and the server are named by AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY and AWS_ENDPOINT_URL");
    }
    return new S3Location(parts.group(1), Optional.ofNullable(parts.group(2)).orElse(""), null);
  }

  String bucket() {
    return bucket;
  }

  String key() {
    return key;
  }

  @Override
  public String name() {
    return key.isEmpty() ? bucket : key.substring(key.lastIndexOf('/') + 1);
  }

  @Override
  public String path() {
    return "s3://" + bucket + (key.isEmpty() ? "" : "/" + key);
  }

  @Override
  public String url() {
    return path();
  }

  @Override
  public Location child(String name) {
    return new S3Location(bucket, prefix() + name.replaceFirst("/+$", ""), null);
  }

  @Override
  public Location parent() {
    return new S3Location(bucket, key.substring(0, Math.max(0, key.lastIndexOf('/'))), null);
  }

  @Override
  public boolean exists() {
    return find().isPresent();
  }

  @Override
  public boolean isFolder() {
    return Optional.ofNullable(listed).or(this::find).filter(Facts::isFolder).isPresent();
  }

  @Override
  public long size() throws IOException {
    return (listed == null ? file() : listed).size();
  }

  @Override
  public String version() throws IOException {
    return (listed == null ? file() : listed).version();
  }

  @Override
  public List<Location> list() throws IOException {
    Map<String, Facts> entries = new TreeMap<>();
    for (ListObjectsV2Response page : pages("/")) {
      page.commonPrefixes().forEach(folder -> entries.put(folder.prefix(), Facts.FOLDER));
      // Some servers list a folder's own empty object in place of its prefix.
      page.contents()
          .forEach(
              object ->
                  entries.put(
                      object.key(),
                      object.key().endsWith("/")
                          ? Facts.FOLDER
                          : new Facts(false, object.size(), object.eTag())));
    }
    entries.remove(prefix());
    return entries.entrySet().stream()
        .<Location>map(
            each -> new S3Location(bucket, each.getKey().replaceFirst("/$", ""), each.getValue()))
        .sorted(Comparator.comparing(Location::path))
        .toList();
  }

  /** A missing folder has an empty listing, so one request does. */
  @Override
  public List<Location> entries() throws IOException {
    return list();
  }

  @Override
  public SeekableByteChannel channel() throws IOException {
    return new S3Download(this, file());
  }

  @Override
  public OutputStream create() {
    return new S3Upload(this);
  }

  @Override
  public void createFolder() throws IOException {
    if (!key.isEmpty()) {
      S3Clients.call(
          this, s3 -> s3.putObject(put -> put.bucket(bucket).key(prefix()), RequestBody.empty()));
    }
  }

  @Override
  public void moveTo(Location target) throws IOException {
    copyTo(target);
    deleteKey(key);
  }

  @Override
  public boolean canRename() {
    return false;
  }

  @Override
  public void copyTo(Location target) throws IOException {
    new S3Upload((S3Location) target).copy(this, file().size());
  }

  /** An object appears only when its upload is complete, so no draft is needed. */
  @Override
  public void replaceWith(Location draft, Writing content) throws IOException {
    S3Upload upload = new S3Upload(this);
    try {
      content.writeTo(upload.keptOpen());
      upload.close();
    } finally {
      upload.abandon();
    }
  }

  @Override
  public void delete() throws IOException {
    if (listed == null || listed.isFolder()) {
      List<String> keys =
          pages(null).stream()
              .flatMap(page -> page.contents().stream())
              .map(S3Object::key)
              .sorted(Comparator.reverseOrder())
              .toList();
      for (String inner : keys) {
        deleteKey(inner);
      }
    }
    if (!key.isEmpty()) {
      deleteKey(key);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof S3Location place && path().equals(place.path());
  }

  @Override
  public int hashCode() {
    return path().hashCode();
  }

  @Override
  public String toString() {
    return path();
  }

  private String prefix() {
    return key.isEmpty() ? "" : key + "/";
  }

  private void deleteKey(String any) throws IOException {
    try {
      S3Clients.call(this, s3 -> s3.deleteObject(delete -> delete.bucket(bucket).key(any)));
    } catch (NoSuchFileException gone) {
      // Amazon's S3 takes this for a success, and some other servers do not.
    }
  }

  /** A listing comes in pages of at most 1,000 keys. Without a delimiter, it has all depths. */
  private List<ListObjectsV2Response> pages(@Nullable String delimiter) throws IOException {
    return S3Clients.call(
        this,
        s3 ->
            s3
                .listObjectsV2Paginator(
                    list -> list.bucket(bucket).prefix(prefix()).delimiter(delimiter))
                .stream()
                .toList());
  }

  private Facts file() throws IOException {
    if (key.isEmpty()) {
      throw new NoSuchFileException(path());
    }
    return ask(this::head);
  }

  private Optional<Facts> find() {
    try {
      return ask(this::lookUp);
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "cannot reach " + path() + ": " + InputException.describe(e), e);
    }
  }

  /** The client is made first, since that takes time that is not the server's. */
  private <T> T ask(FirstContact.Request<T> request) throws IOException {
    S3Clients.client();
    return FirstContact.ask("s3://" + bucket, request);
  }

  private Optional<Facts> lookUp() throws IOException {
    try {
      return Optional.of(key.isEmpty() ? lookUpFolder().orElse(Facts.FOLDER) : head());
    } catch (NoSuchFileException noObject) {
      return lookUpFolder();
    } catch (IOException e) {
      // S3 denies a missing key to those who may list only some folders. A listing tells whether
      // the keys are at fault, and says how.
      if (S3Clients.isDenial(e)) {
        return lookUpFolder();
      }
      throw e;
    }
  }

  private Facts head() throws IOException {
    HeadObjectResponse head =
        S3Clients.call(this, s3 -> s3.headObject(ask -> ask.bucket(bucket).key(key)));
    return new Facts(false, head.contentLength(), head.eTag());
  }

  private Optional<Facts> lookUpFolder() throws IOException {
    return S3Clients.call(
            this, s3 -> s3.listObjectsV2(list -> list.bucket(bucket).prefix(prefix()).maxKeys(1)))
        .contents()
        .stream()
        .findAny()
        .map(any -> Facts.FOLDER);
  }
}
