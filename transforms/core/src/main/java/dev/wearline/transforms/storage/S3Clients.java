package dev.wearline.transforms.storage;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.net.UnknownHostException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.AbortedException;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.profiles.ProfileFile;
import software.amazon.awssdk.profiles.ProfileFileSystemSetting;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.regions.providers.DefaultAwsRegionProviderChain;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.services.s3.model.S3Exception;

/**
 * The process's one S3 client, with the AWS SDK's usual settings, and its failures in plain words.
 */
final class S3Clients {
  private static @Nullable S3Client client;

  private S3Clients() {}

  /** Sends a request about a place. If that is not there, throws {@link NoSuchFileException}. */
  static <T> T call(S3Location place, Function<S3Client, T> request) throws IOException {
    try {
      return request.apply(client());
    } catch (AbortedException e) {
      throw new InterruptedIOException("a request to S3 was interrupted");
    } catch (S3Exception e) {
      String code = e.awsErrorDetails() == null ? "" : e.awsErrorDetails().errorCode();
      if (e.statusCode() == 404 && !"NoSuchBucket".equals(code)) {
        throw new NoSuchFileException(place.path());
      }
      throw failure(place, reasonOf(e, Objects.toString(code, ""), place.bucket()), e);
    } catch (SdkException | UncheckedIOException e) {
      throw failure(place, reasonOf(e), e);
    }
  }

  static boolean isDenial(IOException failure) {
    return failure.getCause() instanceof S3Exception answer && answer.statusCode() == 403;
  }

  private static IOException failure(S3Location place, String reason, Exception cause) {
    IOException failure = new FileSystemException(place.path(), null, reason);
    failure.initCause(cause);
    return failure;
  }

  private static String reasonOf(S3Exception refusal, String code, String bucket) {
    if (code.equals("NoSuchBucket")) {
      return "there is no bucket " + bucket;
    }
    if (code.equals("InvalidAccessKeyId") || code.equals("SignatureDoesNotMatch")) {
      return "S3 refused the keys; check AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY";
    }
    return switch (refusal.statusCode()) {
      case 403 -> "S3 denied access; check the keys, and their rights to the bucket " + bucket;
      case 412 -> "it was replaced while it was being read";
      default -> ("S3 answered with status " + refusal.statusCode() + " " + code).strip();
    };
  }

  private static String reasonOf(RuntimeException failure) {
    if (String.valueOf(failure.getMessage()).startsWith("Unable to load credentials")) {
      return "no keys for S3 were found; set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE";
    }
    Throwable cause = ExceptionUtils.getRootCause(failure);
    if (!(cause instanceof IOException)) {
      return String.valueOf(failure.getMessage());
    }
    return (cause instanceof UnknownHostException
            ? "the host " + cause.getMessage() + " is not known"
            : "S3 does not answer (" + cause.getMessage() + ")")
        + "; check AWS_ENDPOINT_URL";
  }

  static synchronized S3Client client() {
    if (client == null) {
      S3ClientBuilder builder =
          S3Client.builder()
              .region(region())
              .httpClientBuilder(
                  UrlConnectionHttpClient.builder()
                      .connectionTimeout(Duration.ofSeconds(2))
                      .socketTimeout(Duration.ofMinutes(1)));
      if (hasOwnEndpoint()) {
        // Other makers' servers seldom have a host name for each bucket, or the newer checksums.
        builder
            .forcePathStyle(true)
            .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
            .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED);
      } else {
        builder.crossRegionAccessEnabled(true);
      }
      client = builder.build();
    }
    return client;
  }

  private static Region region() {
    try {
      return new DefaultAwsRegionProviderChain().getRegion();
    } catch (SdkException noneIsSet) {
      return Region.US_EAST_1;
    }
  }

  private static boolean hasOwnEndpoint() {
    return Stream.of(
                System.getenv("AWS_ENDPOINT_URL"),
                System.getenv("AWS_ENDPOINT_URL_S3"),
                System.getProperty("aws.endpointUrl"),
                System.getProperty("aws.endpointUrlS3"))
            .anyMatch(Objects::nonNull)
        || ProfileFile.defaultProfileFile()
            .profile(ProfileFileSystemSetting.AWS_PROFILE.getStringValueOrThrow())
            .flatMap(
                profile -> profile.property("endpoint_url").or(() -> profile.property("services")))
            .isPresent();
  }
}
