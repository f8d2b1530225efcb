package dev.wearline.transforms.storage;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.model.CompletedPart;

/** Makes one object, in parts if it is large. Nothing appears before the stream is closed. */
final class S3Upload extends OutputStream {
  private static final int PART_BYTES = 8 << 20;

  /** An object has at most 10,000 parts, so they grow after each thousand. */
  private static final int PARTS_OF_ONE_SIZE = 1000;

  /** One request copies at most 5 GB, and a smaller one is answered sooner. */
  private static final long COPIED_AT_ONCE = 512 << 20;

  private final S3Location place;
  private final List<CompletedPart> parts = new ArrayList<>();
  private byte[] waiting = new byte[1 << 12];
  private int length;
  private @Nullable String uploadId;
  private boolean isOver;

  S3Upload(S3Location place) {
    this.place = place;
  }

  @Override
  public void write(int oneByte) throws IOException {
    write(new byte[] {(byte) oneByte}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int count) throws IOException {
    for (int done = 0; done < count; ) {
      int limit = PART_BYTES * (1 + parts.size() / PARTS_OF_ONE_SIZE);
      if (length == limit) {
        sendPart();
        continue;
      }
      if (length == waiting.length) {
        waiting = Arrays.copyOf(waiting, Math.min(limit, 2 * length));
      }
      int taken = Math.min(count - done, waiting.length - length);
      System.arraycopy(bytes, offset + done, waiting, length, taken);
      length += taken;
      done += taken;
    }
  }

  /** The same stream, for a writer that closes it even after a failure. */
  OutputStream keptOpen() {
    return CloseShieldOutputStream.wrap(this);
  }

  @Override
  public void close() throws IOException {
    if (isOver) {
      return;
    }
    try {
      if (uploadId == null) {
        S3Clients.call(
            place, s3 -> s3.putObject(put -> put.bucket(place.bucket()).key(place.key()), body()));
      } else {
        sendPart();
        complete();
      }
    } finally {
      abandon();
    }
  }

  /** Has the server copy another object, in place of any writing. */
  void copy(S3Location source, long size) throws IOException {
    copy(source, size, COPIED_AT_ONCE);
  }

  void copy(S3Location source, long size, long atOnce) throws IOException {
    if (size <= atOnce) {
      S3Clients.call(
          place,
          s3 ->
              s3.copyObject(
                  copy ->
                      copy.sourceBucket(source.bucket())
                          .sourceKey(source.key())
                          .destinationBucket(place.bucket())
                          .destinationKey(place.key())));
      return;
    }
    try {
      for (long start = 0; start < size; start += atOnce) {
        copyPart(source, "bytes=" + start + "-" + (Math.min(size, start + atOnce) - 1));
      }
      complete();
    } finally {
      abandon();
    }
  }

  /** Drops the parts of an upload that is not complete. */
  void abandon() {
    isOver = true;
    String id = uploadId;
    uploadId = null;
    if (id != null) {
      try {
        S3Clients.call(
            place,
            s3 ->
                s3.abortMultipartUpload(
                    abort -> abort.bucket(place.bucket()).key(place.key()).uploadId(id)));
      } catch (IOException stillFailing) {
        // The failure that stopped the upload is the one to report, and its parts are not visible.
      }
    }
  }

  private void sendPart() throws IOException {
    boolean isSent = false;
    try {
      String id = begin();
      addPart(
          S3Clients.call(
                  place,
                  s3 ->
                      s3.uploadPart(
                          part ->
                              part.bucket(place.bucket())
                                  .key(place.key())
                                  .uploadId(id)
                                  .partNumber(parts.size() + 1),
                          body()))
              .eTag());
      length = 0;
      isSent = true;
    } finally {
      if (!isSent) {
        abandon();
      }
    }
  }

  private void copyPart(S3Location source, String range) throws IOException {
    String id = begin();
    addPart(
        S3Clients.call(
                place,
                s3 ->
                    s3.uploadPartCopy(
                        part ->
                            part.sourceBucket(source.bucket())
                                .sourceKey(source.key())
                                .copySourceRange(range)
                                .destinationBucket(place.bucket())
                                .destinationKey(place.key())
                                .uploadId(id)
                                .partNumber(parts.size() + 1)))
            .copyPartResult()
            .eTag());
  }

  private void addPart(String tag) {
    parts.add(CompletedPart.builder().partNumber(parts.size() + 1).eTag(tag).build());
  }

  private String begin() throws IOException {
    if (isOver) {
      throw new IOException("the upload of " + place + " is over");
    }
    if (uploadId == null) {
      uploadId =
          S3Clients.call(
                  place,
                  s3 ->
                      s3.createMultipartUpload(
                          create -> create.bucket(place.bucket()).key(place.key())))
              .uploadId();
    }
    return uploadId;
  }

  private void complete() throws IOException {
    String id = begin();
    S3Clients.call(
        place,
        s3 ->
            s3.completeMultipartUpload(
                complete ->
                    complete
                        .bucket(place.bucket())
                        .key(place.key())
                        .uploadId(id)
                        .multipartUpload(upload -> upload.parts(parts))));
    uploadId = null;
  }

  private RequestBody body() {
    return RequestBody.fromContentProvider(
        () -> new ByteArrayInputStream(waiting, 0, length), length, "application/octet-stream");
  }
}
