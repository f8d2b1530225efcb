package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** HDFS as a site has it: with settings, mount tables, HTTP and Kerberos. */
class HdfsTest extends WithBroker {
  private static final Path TESTDATA = Launcher.HOME.resolve("testdata");
  private static final String DISKS = "--input=" + TESTDATA.resolve("disks");

  private static MiniDFSCluster cluster;
  private static Map<String, String> site;
  private static Results expected;

  @BeforeAll
  static void startCluster() throws IOException {
    Configuration settings = new Configuration();
    settings.set("dfs.permissions.enabled", "false");
    cluster = new MiniDFSCluster.Builder(settings, folder.resolve("hdfs").toFile()).build();
    cluster.waitActive();
    cluster
        .getFileSystem()
        .copyFromLocalFile(inHadoop(TESTDATA.resolve("disks")), inHadoop("/site/disks"));
    Configuration own = new Configuration(false);
    own.set("fs.defaultFS", cluster.getURI().toString());
    own.set("fs.viewfs.mounttable.table.link./mounted", cluster.getURI() + "/site");
    try (OutputStream out = Files.newOutputStream(folder.resolve("core-site.xml"))) {
      own.writeXml(out);
    }
    site = Map.of("HADOOP_CONF_DIR", folder.toString());
    expected = Launcher.job("direct", folder, "stats", DISKS);
  }

  @AfterAll
  static void stopCluster() {
    cluster.shutdown();
  }

  private static org.apache.hadoop.fs.Path inHadoop(Object path) {
    return new org.apache.hadoop.fs.Path(path.toString());
  }

  private static boolean exists(String path) throws IOException {
    return cluster.getFileSystem().exists(inHadoop(path));
  }

  private static Launcher.Outcome run(String... arguments) throws IOException {
    return Launcher.startWith(site, arguments).outcome();
  }

  private static Results download(String path) throws IOException {
    Path copy = folder.resolve(UUID.randomUUID().toString());
    cluster.getFileSystem().copyToLocalFile(false, inHadoop(path), inHadoop(copy), true);
    return new Results(copy);
  }

  @Test
  void noAddressBecomesALocalFolder() throws Exception {
    String[] train = {
      "train", "--task=rul", "--input=testdata/engines", "--model=hdfs:///models/engines.json"
    };
    Launcher.run(train).refused("names no server");

    run(train).succeeded();
    run("generate", "--kind=series", "--points=100", "--output=hdfs:///made/series.csv")
        .succeeded();
    run("report", "--input=" + expected.folder(), "--output=hdfs:///report.html").succeeded();
    Launcher.startJob(
            site,
            "flink",
            "hdfs:///live",
            "stats",
            broker.replay(DISKS),
            "--stopAtEnd",
            "--checkpointDir=hdfs:///checkpoints")
        .outcome()
        .succeeded();
    new Served(site, "--results=hdfs:///live", "--state=hdfs:///state").close();

    for (String path :
        List.of(
            "/models/engines.json", "/made/series.csv", "/report.html", "/checkpoints", "/state")) {
      assertThat(path, exists(path));
    }
    download("/live").assertEquals(expected, false);
    assertThat(Files.exists(Launcher.HOME.resolve("hdfs:")), is(false));
  }

  @Test
  void anUnfinishedUploadIsNotData() throws IOException {
    cluster
        .getFileSystem()
        .copyFromLocalFile(inHadoop(TESTDATA.resolve("disks")), inHadoop("/uploading"));
    cluster
        .getFileSystem()
        .copyFromLocalFile(
            inHadoop(TESTDATA.resolve("disks/2023-04-01.csv")),
            inHadoop("/uploading/2023-04-11.csv._COPYING_"));

    Results results =
        Launcher.job("direct", folder, "stats", "--input=" + cluster.getURI() + "/uploading");

    assertThat(results.summary().get("rows_read"), is(expected.summary().get("rows_read")));
    assertThat(results.notes(), containsString("is still being uploaded"));
  }

  @Test
  void viewfsAndWebhdfsAreReadAndWritten() throws IOException {
    String overHttp =
        "webhdfs://127.0.0.1:" + cluster.getNameNode().getHttpAddress().getPort() + "/site";
    for (String root : List.of("viewfs://table/mounted", overHttp)) {
      run("stats", "--input=" + root + "/disks", "--overwrite", "--output=" + root + "/results")
          .succeeded();

      download("/site/results").assertEquals(expected, false);
    }
  }

  @Test
  void aKerberosTicketIsUsed() throws Exception {
    Path secure = Files.createDirectory(folder.resolve("secure"));
    Map<String, String> environment =
        new HashMap<>(
            Map.of(
                "HADOOP_CONF_DIR",
                secure.toString(),
                "WEARLINE_JAVA_OPTS",
                "-Xmx2g -XX:TieredStopAtLevel=1 -Djava.security.krb5.conf="
                    + secure.resolve("krb5.conf")));
    try (Launcher.Running hdfs = SecureHdfs.start(secure)) {
      environment.put("KRB5CCNAME", secure.resolve("no ticket").toString());
      Launcher.startJob(environment, "direct", "hdfs:///never", "stats", DISKS)
          .outcome()
          .refused("run kinit");

      environment.put("KRB5CCNAME", secure.resolve("ticket").toString());
      Launcher.startWith(
              environment, "convert", DISKS, "--format=parquet", "--output=hdfs:///disks")
          .outcome()
          .succeeded();
      for (String runner : List.of("direct", "spark", "flink")) {
        Results results = new Results(folder.resolve("secure-" + runner));
        Launcher.startJob(
                environment,
                runner,
                "hdfs:///" + runner,
                "stats",
                "--input=hdfs:///disks",
                "--output=" + results.folder())
            .outcome()
            .succeeded();
        results.assertEquals(expected, false);
      }
    }
  }
}
