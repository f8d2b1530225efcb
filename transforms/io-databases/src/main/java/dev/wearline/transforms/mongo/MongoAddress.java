package dev.wearline.transforms.mongo;

import com.mongodb.ConnectionString;
import com.mongodb.MongoClientSettings;
import com.mongodb.MongoCommandException;
import com.mongodb.MongoConfigurationException;
import com.mongodb.MongoException;
import com.mongodb.MongoSecurityException;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoDatabase;
import com.mongodb.client.model.ReplaceOptions;
import com.mongodb.connection.ServerDescription;
import com.mongodb.spi.dns.DnsClient;
import dev.wearline.transforms.storage.FirstContact;
import dev.wearline.transforms.storage.Passwords;
import java.io.IOException;
import java.io.Serializable;
import java.net.UnknownHostException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.bson.Document;
import org.jspecify.annotations.Nullable;

/** A MongoDB database. Its text shows neither the password nor the options. */
public final class MongoAddress implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int PATIENCE_SECONDS = 8;
  private static final int UNAUTHORIZED = 13;

  /**
   * A login that holds one of the address's own delimiters, or a percent sign that starts no
   * escape.
   */
  private static final Pattern UNESCAPED_LOGIN =
      Pattern.compile(
          "(?s)[^/]*//(?:[^@]*@.*|[^:/]*:[^@]*[:/?][^@]*|[^@]*%(?!\\p{XDigit}{2})[^@]*)@");

  private final String uri;
  private final String database;
  private final String shown;

  private MongoAddress(String uri, String database, String shown) {
    this.uri = uri;
    this.database = database;
    this.shown = shown;
  }

  public static MongoAddress parse(String uri) {
    return parse(uri, null);
  }

  /**
   * A {@code mongodb+srv} address is looked up in DNS, with the given client or else the system's.
   */
  static MongoAddress parse(String typed, @Nullable DnsClient dns) {
    String uri = Passwords.unmask(typed);
    String advice = "a MongoDB address must be like mongodb://localhost:27017/database";
    ConnectionString parsed;
    try {
      parsed = FirstContact.ask(uri, () -> new ConnectionString(uri, dns));
    } catch (MongoConfigurationException | IOException e) {
      throw new IllegalArgumentException(
          "DNS gives no answer for the host of a mongodb+srv address; check its spelling and the network");
    } catch (IllegalArgumentException | MongoException mayQuoteThePassword) {
      throw new IllegalArgumentException(
          UNESCAPED_LOGIN.matcher(uri).lookingAt()
              ? "the user or password in a MongoDB address has a character that must be escaped: write @ as %40, : as %3A, / as %2F, ? as %3F and % as %25"
              : advice);
    }
    String database = parsed.getDatabase();
    if (database == null) {
      throw new IllegalArgumentException(advice);
    }
    String shown = "mongodb://" + String.join(",", parsed.getHosts()) + "/" + database;
    if (parsed.getCollection() != null) {
      throw new IllegalArgumentException(
          shown
              + "."
              + parsed.getCollection()
              + " has a dot in the database's name, which MongoDB does not allow; use a name such as "
              + database
              + "_"
              + parsed.getCollection().replace('.', '_'));
    }
    return new MongoAddress(uri, database, shown);
  }

  /** Refuses a server that does not answer, or does not let the user write to the collections. */
  void check(List<String> collections) {
    try (MongoClient client = connect(PATIENCE_SECONDS)) {
      try {
        client.getDatabase(database).runCommand(new Document("ping", 1));
        collections.forEach(collection -> tryUpsert(client.getDatabase(database), collection));
      } catch (MongoException e) {
        throw new IllegalArgumentException(shown + complaint(e, client), e);
      }
    }
  }

  /** Explaining an upsert takes the same rights as making it, and writes nothing. */
  private static void tryUpsert(MongoDatabase database, String collection) {
    Document upsert =
        new Document("q", new Document("_id", ""))
            .append("u", new Document())
            .append("upsert", true);
    try {
      database.runCommand(
          new Document(
                  "explain", new Document("update", collection).append("updates", List.of(upsert)))
              .append("verbosity", "queryPlanner"));
    } catch (MongoCommandException e) {
      // Some servers that speak this protocol cannot explain.
      if (e.getErrorCode() == UNAUTHORIZED) {
        throw e;
      }
    }
  }

  private String complaint(MongoException failure, MongoClient client) {
    if (failure instanceof MongoSecurityException) {
      return " refused the user or password";
    }
    if (failure.getCode() == UNAUTHORIZED) {
      return " does not allow writing; put a user with the role readWrite on "
          + database
          + " in the address";
    }
    boolean isUnknown =
        client.getClusterDescription().getServerDescriptions().stream()
            .map(ServerDescription::getException)
            .allMatch(e -> e != null && e.getCause() instanceof UnknownHostException);
    return isUnknown
        ? " has a host whose name is not known to DNS; check its spelling"
        : " does not answer; check the address";
  }

  /** Replaces the one document of a collection of summaries that is about this command. */
  void writeSummary(String collection, String json) {
    Document summary = Document.parse(json);
    try (MongoClient client = connect(PATIENCE_SECONDS)) {
      client
          .getDatabase(database)
          .getCollection(collection)
          .replaceOne(
              new Document("_id", summary.get("command")),
              summary,
              new ReplaceOptions().upsert(true));
    }
  }

  String database() {
    return database;
  }

  MongoClient connect(int patienceSeconds) {
    return MongoClients.create(
        MongoClientSettings.builder()
            .applyToClusterSettings(
                cluster -> cluster.serverSelectionTimeout(patienceSeconds, TimeUnit.SECONDS))
            .applyToSocketSettings(
                socket ->
                    socket
                        .connectTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
                        .readTimeout(patienceSeconds, TimeUnit.SECONDS))
            .applyConnectionString(new ConnectionString(uri))
            .build());
  }

  @Override
  public String toString() {
    return shown;
  }
}
