package dev.wearline.transforms.buckets;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.zip.CRC32C;

/**
 * The file that one version of a piece of state adds to its slot. One file for all new buckets
 * spares a shared file system thousands of small ones.
 *
 * <pre>
 * the new buckets
 * the index: version, CRC-32C of the content, and where each of its buckets is
 * the index's offset, in eight bytes
 * </pre>
 */
final class Segment {
  private static final int VERSION = 1;
  private static final int DIGEST_BYTES = 16;

  /** A version draws on no more earlier segments than this. */
  private static final int MOST_REUSED = 12;

  /** A bucket, and its place in a segment. The digest is the start of its SHA-256. */
  private record Bucket(ByteBuffer digest, String segment, int offset, int length) {}

  private record Index(long checksum, List<Bucket> buckets) {}

  private Segment() {}

  /** Returns the name of the segment that gives the content. */
  static String write(Path slot, byte[] content, Optional<Path> previous) throws IOException {
    String name = UUID.randomUUID().toString();
    List<Bucket> cut = cut(content, name);
    List<Bucket> before = previous.isEmpty() ? List.of() : indexOf(previous.get()).buckets;
    if (previous.isPresent() && digestsOf(before).equals(digestsOf(cut))) {
      return String.valueOf(previous.get().getFileName());
    }
    Map<ByteBuffer, Bucket> stored = reusable(slot, before, new HashSet<>(digestsOf(cut)));
    Files.createDirectories(slot);
    try (DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(Files.newOutputStream(slot.resolve(name)), 1 << 18))) {
      List<Bucket> placed = new ArrayList<>();
      for (Bucket each : cut) {
        Bucket found = stored.get(each.digest);
        if (found == null) {
          found = new Bucket(each.digest, name, out.size(), each.length);
          stored.put(each.digest, found);
          out.write(content, each.offset, each.length);
        }
        placed.add(found);
      }
      long indexAt = out.size();
      out.write(pack(new Index(checksumOf(content), placed)));
      out.writeLong(indexAt);
    }
    return name;
  }

  static byte[] read(Path segment) throws IOException {
    Index index = indexOf(segment);
    byte[] content = new byte[index.buckets.stream().mapToInt(Bucket::length).sum()];
    Map<String, RandomAccessFile> open = new HashMap<>();
    try {
      int at = 0;
      for (Bucket each : index.buckets) {
        RandomAccessFile file = open.get(each.segment);
        if (file == null) {
          file = open(segment.resolveSibling(each.segment));
          open.put(each.segment, file);
        }
        file.seek(each.offset);
        file.readFully(content, at, each.length);
        at += each.length;
      }
    } finally {
      for (RandomAccessFile file : open.values()) {
        file.close();
      }
    }
    if (checksumOf(content) != index.checksum) {
      throw new StreamCorruptedException();
    }
    return content;
  }

  /** The segment itself, and those that it draws on. */
  static Set<Path> neededBy(Path segment) throws IOException {
    Set<Path> needed = new HashSet<>(Set.of(segment));
    indexOf(segment).buckets.stream()
        .map(Bucket::segment)
        .distinct()
        .map(segment::resolveSibling)
        .forEach(needed::add);
    return needed;
  }

  /** The buckets, with their offsets in the content. */
  private static List<Bucket> cut(byte[] content, String name) {
    MessageDigest sha = sha256();
    List<Bucket> buckets = new ArrayList<>();
    for (int start = 0; start < content.length; ) {
      int end = Cuts.after(content, start);
      sha.update(content, start, end - start);
      buckets.add(
          new Bucket(
              ByteBuffer.wrap(Arrays.copyOf(sha.digest(), DIGEST_BYTES)),
              name,
              start,
              end - start));
      start = end;
    }
    return buckets;
  }

  /** A segment that is mostly out of date is not drawn on, so that it can be deleted. */
  private static Map<ByteBuffer, Bucket> reusable(
      Path slot, List<Bucket> before, Set<ByteBuffer> wanted) throws IOException {
    List<Bucket> alive =
        before.stream().filter(each -> wanted.contains(each.digest)).distinct().toList();
    Map<String, Long> bytesAlive =
        alive.stream()
            .collect(
                Collectors.groupingBy(Bucket::segment, Collectors.summingLong(Bucket::length)));
    Set<String> kept = new HashSet<>();
    for (Map.Entry<String, Long> segment :
        bytesAlive.entrySet().stream()
            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
            .toList()) {
      if (kept.size() < MOST_REUSED
          && 2 * segment.getValue() >= Files.size(slot.resolve(segment.getKey()))) {
        kept.add(segment.getKey());
      }
    }
    Map<ByteBuffer, Bucket> reusable = new HashMap<>();
    alive.stream()
        .filter(each -> kept.contains(each.segment))
        .forEach(each -> reusable.put(each.digest, each));
    return reusable;
  }

  private static List<ByteBuffer> digestsOf(List<Bucket> buckets) {
    return buckets.stream().map(Bucket::digest).toList();
  }

  private static byte[] pack(Index index) {
    List<String> segments = index.buckets.stream().map(Bucket::segment).distinct().toList();
    return new Packer()
        .putByte(VERSION)
        .putLong(index.checksum)
        .putAll(segments, (name, to) -> to.putString(name))
        .putAll(
            index.buckets,
            (each, to) -> {
              byte[] digest = new byte[DIGEST_BYTES];
              each.digest.get(0, digest);
              to.putBytes(digest)
                  .putLong(segments.indexOf(each.segment))
                  .putLong(each.offset)
                  .putLong(each.length);
            })
        .toBytes();
  }

  private static Index indexOf(Path segment) throws IOException {
    try (RandomAccessFile file = open(segment)) {
      long end = Math.max(0, file.length() - Long.BYTES);
      file.seek(end);
      long start = file.readLong();
      if (start < 0 || start >= end) {
        throw new StreamCorruptedException();
      }
      byte[] bytes = new byte[Math.toIntExact(end - start)];
      file.seek(start);
      file.readFully(bytes);
      Unpacker in = new Unpacker(bytes).expectVersion(VERSION, "A segment of state");
      long checksum = in.getLong();
      List<String> segments = in.getAll(Unpacker::getString);
      return new Index(
          checksum,
          in.getAll(
              from ->
                  new Bucket(
                      ByteBuffer.wrap(from.getBytes()),
                      segments.get(from.getInt()),
                      from.getInt(),
                      from.getInt())));
    }
  }

  /** Unlike a channel, this is not closed when an engine interrupts the thread. */
  private static RandomAccessFile open(Path segment) throws IOException {
    try {
      return new RandomAccessFile(segment.toFile(), "r");
    } catch (FileNotFoundException e) {
      throw Files.notExists(segment) ? new NoSuchFileException(segment.toString()) : e;
    }
  }

  private static long checksumOf(byte[] content) {
    CRC32C checksum = new CRC32C();
    checksum.update(content);
    return checksum.getValue();
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
