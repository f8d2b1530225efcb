package dev.wearline.transforms.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.beam.sdk.annotations.Internal;

/** Tells addresses from paths. A name with a scheme never becomes a path of that name. */
@Internal
public final class Addresses {
  /** A file's name may hold a colon, so an unknown scheme counts only before a slash. */
  private static final Pattern WITH_SCHEME =
      Pattern.compile(
          "(?is)((?:[a-z][a-z0-9+.-]+:)+(?=/)|(?:file|s3[an]?|hdfs|viewfs|s?webhdfs):)(.*)");

  private static final Pattern LOCAL = Pattern.compile("(?is)(?://(?:localhost)?|(?!//))(/.*)");
  private static final Pattern ESCAPES = Pattern.compile("(%\\p{XDigit}{2})+");

  private Addresses() {}

  public static boolean hasScheme(String name) {
    return WITH_SCHEME.matcher(name).matches();
  }

  /** Replaces each {@code %20} and the like. Any other {@code %}, and {@code +}, stay. */
  public static String unescape(String text) {
    return ESCAPES
        .matcher(text)
        .replaceAll(run -> Matcher.quoteReplacement(URLDecoder.decode(run.group(), UTF_8)));
  }

  static Location locate(String address) {
    Matcher parts = WITH_SCHEME.matcher(address);
    if (!parts.matches()) {
      throw new IllegalArgumentException(address + " has no scheme");
    }
    String scheme = parts.group(1).toLowerCase(Locale.ROOT);
    String rest = parts.group(2);
    return switch (scheme) {
      case "file:" -> local(rest);
      case "s3:", "s3a:", "s3n:" -> S3Location.of(rest);
      case "hdfs:", "viewfs:", "webhdfs:", "swebhdfs:" -> HadoopLocation.of(scheme + rest);
      // The rest is left out, since it may hold a password.
      default ->
          throw new IllegalArgumentException(
              scheme
                  + "// cannot be used here; name a file, a folder, or an hdfs:// or s3:// path"
                  + (scheme.matches("jdbc:postgresql:|postgresql\\+.*")
                      ? ", or start a database's address with postgresql://"
                      : ""));
    };
  }

  private static Location local(String rest) {
    Matcher path = LOCAL.matcher(rest);
    if (!path.matches()) {
      throw new IllegalArgumentException(
          "file:" + rest + " must name a whole path on this machine, as in file:///data/fleet");
    }
    return LocalLocation.of(Path.of(unescape(path.group(1))));
  }
}
