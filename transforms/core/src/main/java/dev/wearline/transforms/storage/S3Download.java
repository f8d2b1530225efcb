package dev.wearline.transforms.storage;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;

/**
 * Reads one version of an object, in ranges. They start small and grow while reading goes straight
 * on, so a header costs little and a whole file takes few requests.
 */
final class S3Download implements ReadOnlyChannel {
  private static final long FIRST_RANGE = 256 << 10;
  private static final long LARGEST_RANGE = 64 << 20;
  private static final int TRIES = 4;

  private final S3Location place;
  private final S3Location.Facts facts;
  private @Nullable ResponseInputStream<GetObjectResponse> range;
  private long rangeEnd;
  private long nextLength = FIRST_RANGE;
  private long position;

  S3Download(S3Location place, S3Location.Facts facts) {
    this.place = place;
    this.facts = facts;
  }

  /** A connection that breaks, as an idle one may, is made again where it stopped. */
  @Override
  public int read(ByteBuffer into) throws IOException {
    if (position >= facts.size()) {
      return -1;
    }
    for (int tries = 1; ; tries++) {
      ResponseInputStream<GetObjectResponse> in = range == null ? request(into.remaining()) : range;
      try {
        int count = ReadOnlyChannel.readInto(into, in);
        if (count < 0) {
          throw new EOFException();
        }
        position += count;
        if (position == rangeEnd) {
          range = null;
          in.close();
        }
        return count;
      } catch (IOException | SdkException e) {
        close();
        if (tries == TRIES || Thread.currentThread().isInterrupted()) {
          throw new IOException("the connection to S3 keeps breaking", e);
        }
      }
    }
  }

  private ResponseInputStream<GetObjectResponse> request(int wanted) throws IOException {
    rangeEnd = Math.min(facts.size(), position + Math.max(wanted, nextLength));
    nextLength = Math.min(LARGEST_RANGE, 4 * nextLength);
    range =
        S3Clients.call(
            place,
            s3 ->
                s3.getObject(
                    get ->
                        get.bucket(place.bucket())
                            .key(place.key())
                            .ifMatch(facts.version())
                            .range("bytes=" + position + "-" + (rangeEnd - 1))));
    return range;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public S3Download position(long next) {
    if (next != position) {
      close();
      position = next;
      nextLength = FIRST_RANGE;
    }
    return this;
  }

  @Override
  public long size() {
    return facts.size();
  }

  @Override
  public void close() {
    if (range != null) {
      range.abort();
      range = null;
    }
  }
}
