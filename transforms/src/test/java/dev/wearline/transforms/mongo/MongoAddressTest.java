package dev.wearline.transforms.mongo;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.mongodb.spi.dns.DnsException;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MongoAddressTest {
  @Test
  void aFailureOfDnsIsNotCalledAWrongForm() {
    IllegalArgumentException refusal =
        assertThrows(
            IllegalArgumentException.class,
            () ->
                MongoAddress.parse(
                    "mongodb+srv://u:secret@cluster.example.invalid/fleet",
                    (name, type) -> {
                      throw new DnsException("timed out", new IOException());
                    }));

    assertThat(
        refusal.getMessage(),
        allOf(containsString("DNS gives no answer"), not(containsString("secret"))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"se@cret", "se:cret", "se/cret", "se%cret"})
  void aPasswordThatNeedsEscapesIsNamedButNotQuoted(String password) {
    IllegalArgumentException refusal =
        assertThrows(
            IllegalArgumentException.class,
            () -> MongoAddress.parse("mongodb://u:" + password + "@127.0.0.1/fleet"));

    assertThat(
        refusal.getMessage(),
        allOf(containsString("must be escaped"), not(containsString("cret"))));
  }
}
