package dev.wearline.runners.spark;

import dev.wearline.transforms.storage.Passwords;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.api.plugin.SparkPlugin;

/**
 * Hands the databases' passwords to a cluster's executors. Spark saves a stream's graph and its
 * settings in every checkpoint, so neither of those may carry them.
 */
public final class PasswordPlugin implements SparkPlugin {
  private static final String SETTING = "spark.plugins";

  static void register() {
    String others = System.getProperty(SETTING, "");
    String name = PasswordPlugin.class.getName();
    if (!others.contains(name)) {
      System.setProperty(SETTING, others.isEmpty() ? name : others + "," + name);
    }
  }

  @Override
  public DriverPlugin driverPlugin() {
    return new DriverPlugin() {
      @Override
      public Object receive(Object question) {
        return Passwords.all().toArray(String[]::new);
      }
    };
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return new ExecutorPlugin() {
      @Override
      public void init(PluginContext context, Map<String, String> settings) {
        try {
          Stream.of((String[]) context.ask("passwords")).forEach(Passwords::mask);
        } catch (Exception e) {
          throw new IllegalStateException("the driver did not hand over the passwords", e);
        }
      }
    };
  }
}
