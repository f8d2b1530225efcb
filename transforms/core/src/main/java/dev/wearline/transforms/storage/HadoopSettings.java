package dev.wearline.transforms.storage;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.UserGroupInformation;
import org.jspecify.annotations.Nullable;

/** Hadoop's settings: the site's, from HADOOP_CONF_DIR or the classpath, over a few of our own. */
@Internal
public final class HadoopSettings {
  private static final String AUTHENTICATION = "hadoop.security.authentication";

  /** With few retries, a wrong address is refused and a standby is found in seconds. */
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "ipc.client.connect.max.retries", "3",
          "ipc.client.connect.max.retries.on.timeouts", "1",
          "ipc.client.connect.timeout", "4000");

  private static @Nullable Configuration loaded;

  private HadoopSettings() {}

  /** The first call also tells Hadoop how users log in at this site. */
  static synchronized Configuration get() {
    if (loaded == null) {
      Configuration settings = read(System.getenv("HADOOP_CONF_DIR"));
      // Under spark-submit, the login has been made already.
      if (usesKerberos(settings) && !UserGroupInformation.isSecurityEnabled()) {
        UserGroupInformation.setConfiguration(settings);
      }
      loaded = settings;
    }
    return loaded;
  }

  /**
   * The settings of the Kerberos login, if this process has used one. An engine that sets Hadoop up
   * again must repeat them.
   */
  public static synchronized Map<String, String> ofLogin() {
    Configuration settings = loaded;
    return settings == null || !usesKerberos(settings)
        ? Map.of()
        : Stream.of(AUTHENTICATION, "hadoop.security.auth_to_local", "hadoop.rpc.protection")
            .filter(name -> settings.get(name) != null)
            .collect(Collectors.toMap(name -> name, settings::get));
  }

  static Configuration read(@Nullable String folder) {
    Configuration settings = new Configuration();
    if (folder != null && !folder.isEmpty()) {
      Stream.of("core-site.xml", "hdfs-site.xml")
          .forEach(name -> settings.addResource(new Path(folder, name)));
    }
    DEFAULTS.forEach(
        (name, value) -> {
          String[] sources = settings.getPropertySources(name);
          if (sources == null || sources[sources.length - 1].endsWith("-default.xml")) {
            settings.set(name, value);
          }
        });
    // Hadoop must not close the file system at exit, since our own shutdown hooks still use it.
    settings.setBoolean("fs.automatic.close", false);
    return settings;
  }

  private static boolean usesKerberos(Configuration settings) {
    return "kerberos".equalsIgnoreCase(settings.getTrimmed(AUTHENTICATION));
  }
}
