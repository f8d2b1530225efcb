package dev.wearline.conformance;

import java.io.File;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.minikdc.MiniKdc;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.kerby.kerberos.kerb.client.KrbClient;

/**
 * HDFS behind Kerberos, on loopback. It runs as a process of its own, since Hadoop keeps the login
 * in static fields. It leaves the site's settings, krb5.conf and a user's ticket in a folder.
 */
final class SecureHdfs {
  private SecureHdfs() {}

  static Launcher.Running start(Path folder) throws Exception {
    Launcher.Running running =
        Launcher.start(
            new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "-Xmx512m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                SecureHdfs.class.getName(),
                folder.toString()));
    running.await("HDFS", () -> running.printed().contains("HDFS is ready"));
    return running;
  }

  public static void main(String[] arguments) {
    try {
      serve(new File(arguments[0]));
    } catch (Exception e) {
      e.printStackTrace();
      System.exit(1);
    }
  }

  private static void serve(File folder) throws Exception {
    MiniKdc kdc = new MiniKdc(MiniKdc.createConf(), folder);
    kdc.start();
    File keytab = new File(folder, "hdfs.keytab");
    kdc.createPrincipal(keytab, "hdfs/localhost", "HTTP/localhost");
    kdc.createPrincipal("user", "made-up");
    Files.copy(kdc.getKrb5conf().toPath(), folder.toPath().resolve("krb5.conf"));
    KrbClient client = new KrbClient(kdc.getKrb5conf().getParentFile());
    client.setAllowUdp(false);
    client.setKdcHost(kdc.getHost());
    client.setKdcTcpPort(kdc.getPort());
    client.init();
    client.storeTicket(
        client.requestTgt("user@" + kdc.getRealm(), "made-up"), new File(folder, "ticket"));

    Configuration settings = new Configuration(false);
    settings.set("hadoop.security.authentication", "kerberos");
    for (String node : List.of("namenode", "datanode")) {
      settings.set("dfs." + node + ".kerberos.principal", "hdfs/localhost@" + kdc.getRealm());
      settings.set("dfs." + node + ".keytab.file", keytab.getPath());
    }
    settings.set("dfs.web.authentication.kerberos.principal", "HTTP/localhost@" + kdc.getRealm());
    settings.set("dfs.block.access.token.enable", "true");
    settings.set("dfs.permissions.enabled", "false");
    settings.set("ignore.secure.ports.for.testing", "true");
    Configuration server = new Configuration();
    server.addResource(settings);
    UserGroupInformation.setConfiguration(server);
    MiniDFSCluster cluster = new MiniDFSCluster.Builder(server, new File(folder, "hdfs")).build();
    cluster.waitActive();
    settings.set("fs.defaultFS", cluster.getURI().toString());
    try (OutputStream out = Files.newOutputStream(folder.toPath().resolve("core-site.xml"))) {
      settings.writeXml(out);
    }
    System.out.println("HDFS is ready");
    Thread.currentThread().join();
  }
}
