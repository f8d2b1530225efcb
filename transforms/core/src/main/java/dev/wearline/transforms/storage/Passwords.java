package dev.wearline.transforms.storage;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.beam.sdk.annotations.Internal;

/**
 * Keeps the passwords of databases out of all that is shown or stored. An address is masked where
 * it enters the program, and only the code that connects asks for the whole of it again.
 */
@Internal
public final class Passwords {
  public static final String MASK = "***";

  private static final Pattern ADDRESS =
      Pattern.compile("(?is)(?:postgres(?:ql)?|mongodb(?:\\+srv)?)://.*");

  /** The form "host=db password=secret" is no address to us, so a refusal would quote it. */
  private static final Pattern IN_KEYWORDS =
      Pattern.compile("(\\b(?:host|dbname)=.* password=)('[^']*'|\\S+)");

  /** Users forget to escape a password, so it reaches to the last {@code @}. */
  private static final Pattern IN_LOGIN = Pattern.compile("(?s)^([^/]*//[^:/]*:).+(?=@)");

  /** An address that has no login, and an {@code @} only among its options. */
  private static final Pattern WITHOUT_LOGIN =
      Pattern.compile("(?s)[^/]*//[^:/@]*(:\\d+)?(,[^/@]*)?/[^/@?]*\\?\\w+=.*");

  private static final Pattern IN_OPTION =
      Pattern.compile("(?i)([?&;](?:\\w*password|authMechanismProperties)=)[^&]+");

  private static final Map<String, String> WHOLE = new ConcurrentHashMap<>();

  private Passwords() {}

  /** Masks the passwords of the address with which the text ends, if it does. */
  public static String mask(String text) {
    Matcher found = ADDRESS.matcher(text);
    if (!found.find()) {
      return IN_KEYWORDS.matcher(text).replaceFirst("$1" + MASK);
    }
    String whole = found.group();
    String masked =
        WITHOUT_LOGIN.matcher(whole).matches()
            ? whole
            : IN_LOGIN.matcher(whole).replaceFirst("$1" + MASK);
    masked = IN_OPTION.matcher(masked).replaceAll("$1" + MASK);
    if (!masked.equals(whole)) {
      WHOLE.put(masked, whole);
    }
    return text.substring(0, found.start()) + masked;
  }

  /** The address that was masked as this one. An unknown one is returned as it is. */
  public static String unmask(String address) {
    return WHOLE.getOrDefault(address, address);
  }

  /** The whole addresses. A cluster's worker that masks each of them can unmask it too. */
  public static List<String> all() {
    return List.copyOf(WHOLE.values());
  }
}
