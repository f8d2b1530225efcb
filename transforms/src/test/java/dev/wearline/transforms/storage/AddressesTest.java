package dev.wearline.transforms.storage;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "hdfs:///x",
        "hdfs:/x",
        "HDFS://node/x",
        "viewfs://table/x",
        "s3://bucket/x",
        "s3a://bucket/x"
      })
  void anAddressIsNeverLocal(String address) {
    assertThat(Location.of(address).local(), is(Optional.empty()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "gs://bucket/x",
        "https://host/x",
        "jdbc:postgresql://u:secret@host/x",
        "s3://key:secret@bucket/x",
        "file://host/x",
        "file:x",
        "hdfs:x"
      })
  void anyOtherAddressIsRefusedWithoutItsLogin(String address) {
    assertThat(
        assertThrows(IllegalArgumentException.class, () -> Location.of(address)).getMessage(),
        not(containsString("secret")));
  }

  @ParameterizedTest
  @CsvSource({
    "file:///a%20b/c+d, /a b/c+d",
    "file:/a, /a",
    "file://localhost/a, /a",
    "/a/10:30.csv, /a/10:30.csv",
    "./hdfs:/x, /home/hdfs:/x"
  })
  void aPathMayHaveEscapesOrColons(String name, String path) {
    assertThat(Location.of(name, Path.of("/home")).path(), is(path));
  }

  @ParameterizedTest
  @CsvSource({
    "postgresql://u:secret@h/d, postgresql://u:***@h/d",
    "postgresql://u:se@c/r?et@h:1/d?schema=s, postgresql://u:***@h:1/d?schema=s",
    "postgresql://h:1/d?user=a@b&password=secret&schema=s, postgresql://h:1/d?user=a@b&password=***&schema=s",
    "mongodb+srv://u:secret@h/d, mongodb+srv://u:***@h/d",
    "postgresql://u@h:1/d, postgresql://u@h:1/d"
  })
  void aPasswordIsMaskedAndFoundAgain(String address, String masked) {
    assertThat(Passwords.mask("--output=" + address), is("--output=" + masked));
    assertThat(Passwords.unmask(masked), is(address));
  }

  @Test
  void aSitesRetrySettingsStandOverOurs(@TempDir Path site) throws IOException {
    Files.writeString(
        site.resolve("core-site.xml"),
        "<configuration><property><name>ipc.client.connect.max.retries</name><value>50</value></property></configuration>");

    Configuration settings = HadoopSettings.read(site.toString());

    assertThat(settings.get("ipc.client.connect.max.retries"), is("50"));
    assertThat(settings.get("ipc.client.connect.timeout"), is("4000"));
  }
}
